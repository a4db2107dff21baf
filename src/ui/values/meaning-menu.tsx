import { Eye } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ColumnProps } from '../extensions/types';
import { MenuItem, MenuSeparator, SubMenu } from '../kit';
import { chooseMeaning, MEANINGS, meaningTitle, useMeanings } from './meanings';

export function MeaningItems(props: ColumnProps): ReactNode {
  const { name } = props.column;
  const meanings = useMeanings(props);
  const [automatic, chosen] = [meanings.automatic.get(name), meanings.chosen.get(name)];
  return (
    <>
      <MenuItem checked={!chosen} onSelect={() => chooseMeaning(props, name, undefined)}>
        {automatic ? `Automatic: ${meaningTitle(automatic)}` : 'Automatic'}
      </MenuItem>
      <MenuSeparator />
      {MEANINGS.map((meaning) => (
        <MenuItem key={meaning} checked={chosen === meaning} onSelect={() => chooseMeaning(props, name, meaning)}>
          {meaningTitle(meaning)}
        </MenuItem>
      ))}
    </>
  );
}

export default function MeaningMenu(props: ColumnProps): ReactNode {
  return (
    <SubMenu title="Show as" icon={Eye}>
      <MeaningItems {...props} />
    </SubMenu>
  );
}
