import { Gauge } from 'lucide-react';
import { lazy } from 'react';
import { type Feature, navigate } from '../../api.ts';

const benchmark: Feature = {
  scope: 'any',
  pages: [{ id: 'benchmark', title: 'Benchmark', Component: lazy(() => import('./page.tsx')) }],
  commands: [
    {
      id: 'benchmark',
      label: 'Benchmark this device',
      icon: Gauge,
      menu: 'help',
      run: () => navigate('benchmark'),
    },
  ],
};

export default benchmark;
