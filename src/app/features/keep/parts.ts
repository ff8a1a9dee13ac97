import { lazy } from 'react';

export const RecentDialog = lazy(() => import('./recent-dialog.tsx'));
