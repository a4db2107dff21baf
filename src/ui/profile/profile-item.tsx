import { ChartColumn } from 'lucide-react';
import { lazy, type ReactNode } from 'react';
import type { ColumnProps } from '../extensions/types';
import { MenuItem, openDialog } from '../kit';

const ProfileDialog = lazy(() => import('./profile-dialog'));

export default function ProfileItem(props: ColumnProps): ReactNode {
  return (
    <MenuItem icon={ChartColumn} onSelect={() => openDialog((close) => <ProfileDialog {...props} onClose={close} />)}>
      Profile
    </MenuItem>
  );
}
