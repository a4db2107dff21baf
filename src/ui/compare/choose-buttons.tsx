import { File, Folder } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DatabaseProps } from '../extensions/types';
import { Button, notifyFailure, pickFiles } from '../kit';
import { takeFiles } from './take-files';

export function ChooseButtons({ database, variant }: DatabaseProps & { variant?: 'quiet' }): ReactNode {
  const choose = (folder: boolean): void => {
    pickFiles({ folder })
      .then((files) => takeFiles(database, files))
      .catch(notifyFailure);
  };
  return (
    <>
      <Button variant={variant} icon={File} onClick={() => choose(false)}>
        Choose files
      </Button>
      <Button variant={variant} icon={Folder} onClick={() => choose(true)}>
        Choose a folder
      </Button>
    </>
  );
}
