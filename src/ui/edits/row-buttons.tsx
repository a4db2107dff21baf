import { ListPlus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { whyNotEditable } from '../../core/engine/edit/editable';
import type { Slots } from '../extensions/types';
import { IconButton, notifyFailure } from '../kit';
import { deleteSelected } from './row-actions';
import { openRowDialog } from './row-dialog';

export default function RowButtons(props: Slots['tableToolbar']): ReactNode {
  const { database, table } = props;
  if (whyNotEditable(table)) return null;
  return (
    <>
      <IconButton icon={ListPlus} label="Add a row" onClick={() => openRowDialog(database.id, table)} />
      <IconButton
        icon={Trash2}
        label="Delete the selected rows"
        onClick={() => void deleteSelected(props).catch(notifyFailure)}
      />
    </>
  );
}
