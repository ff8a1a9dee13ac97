import { BookCheck, FileDown, FolderOpen, Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { COURSE } from '../../../lessons/catalogue.ts';
import { navigate } from '../../api.ts';
import { Button } from '../../kit/index.tsx';
import { download } from '../files/download.ts';
import { lessonRoute } from './address.ts';
import { pickLessonFile } from './library.ts';
import './contents.css';

const CHAPTERS = [...new Set(COURSE.map(({ chapter }) => chapter))];

const THUMBNAILS = import.meta.glob<string | undefined>('./thumbnails/*.webp', {
  eager: true,
  import: 'default',
  query: '?no-inline',
});

export default function Contents(): ReactNode {
  const [first] = COURSE;
  return (
    <div className="contents">
      <p className="lead">
        Mixed finite elements, one idea at a time. Every picture is solved as you watch: predict
        what it will do, then move the controls and see. Your own scene waits untouched meanwhile.
      </p>
      {CHAPTERS.map((chapter) => (
        <section key={chapter} aria-label={chapter}>
          <h3>{chapter}</h3>
          <ol>
            {COURSE.map(
              (lesson, k) =>
                lesson.chapter === chapter && (
                  <li key={lesson.id}>
                    <a href={`#/${lessonRoute(lesson.id)}`}>
                      <Thumbnail id={lesson.id} />
                      <strong>
                        <span>{k + 1}</span> {lesson.title}
                      </strong>
                      <span className="summary-line">{lesson.summary}</span>
                    </a>
                    <a
                      className="icon-button"
                      href={`#/handout/${lesson.id}`}
                      title="Handout"
                      aria-label={`Handout: ${lesson.title}`}
                    >
                      <Printer size={16} aria-hidden />
                    </a>
                  </li>
                ),
            )}
          </ol>
        </section>
      ))}
      <section aria-label="For the lecturer">
        <h3>For the lecturer</h3>
        <p className="lead">
          In a lesson, <strong>Present</strong> gives large type and thick lines, and the arrow keys
          turn the slides. Its menu has a handout, and an embed for your own pages. A lesson is one
          Markdown file: edit a copy of the first, and drop it on this page.
        </p>
        <div className="inline">
          <Button icon={FileDown} onClick={() => download(`${first.id}.md`, first.source)}>
            Save a lesson to edit
          </Button>
          <Button icon={FolderOpen} onClick={pickLessonFile}>
            Open a lesson file…
          </Button>
          <Button icon={BookCheck} onClick={() => navigate('reproduce')}>
            Reproduce the papers
          </Button>
        </div>
      </section>
    </div>
  );
}

function Thumbnail({ id }: { id: string }): ReactNode {
  const address = THUMBNAILS[`./thumbnails/${id}.webp`];
  return (
    <span className="thumbnail">{address && <img src={address} alt="" loading="lazy" />}</span>
  );
}
