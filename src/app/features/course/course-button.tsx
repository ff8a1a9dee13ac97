import { GraduationCap } from 'lucide-react';
import type { ReactNode } from 'react';

export function CourseButton(): ReactNode {
  return (
    <a className="button course-button" href="#/course" aria-label="Course">
      <GraduationCap size={16} aria-hidden />
      <span className="wide-only">Course</span>
    </a>
  );
}
