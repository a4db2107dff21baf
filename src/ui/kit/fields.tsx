import { Search } from 'lucide-react';
import { Switch as RadixSwitch, Tabs as RadixTabs } from 'radix-ui';
import { type ComponentProps, type MouseEvent, type ReactNode, useEffect, useRef, useState } from 'react';

interface SwitchProps {
  label: string;
  /** What the label leaves unsaid. */
  title?: string;
  checked: boolean;
  disabled?: boolean;
  autoFocus?: boolean;
  onChange(checked: boolean): void;
}

export function Switch({ label, title, onChange, ...rest }: SwitchProps): ReactNode {
  return (
    <label className="switch" title={title}>
      <RadixSwitch.Root onCheckedChange={onChange} {...rest}>
        <RadixSwitch.Thumb />
      </RadixSwitch.Root>
      {label}
    </label>
  );
}

interface LiveInputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  value: string;
  delay?: number;
  onChange(value: string): void;
}

/** Reports its text once typing pauses, or at once on Enter. Escape clears it. */
export function LiveInput({ value, delay = 180, onChange, onKeyDown, ...rest }: LiveInputProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const timer = useRef<number>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);

  const commit = (text: string): void => {
    clearTimeout(timer.current);
    setDraft(undefined);
    if (text !== value) onChange(text);
  };

  return (
    <input
      spellCheck={false}
      autoComplete="off"
      {...rest}
      value={draft ?? value}
      onChange={({ target: { value: text } }) => {
        if (delay === 0) return commit(text);
        setDraft(text);
        clearTimeout(timer.current);
        timer.current = window.setTimeout(() => commit(text), delay);
      }}
      onBlur={() => draft !== undefined && commit(draft)}
      onKeyDown={(event) => {
        if (event.key === 'Enter') commit(draft ?? value);
        if (event.key === 'Escape') commit('');
        onKeyDown?.(event);
      }}
    />
  );
}

export function SearchBox({ label, ...rest }: LiveInputProps & { label: string }): ReactNode {
  return (
    <span className="search-box">
      <Search />
      <LiveInput type="search" className="input" aria-label={label} placeholder={label} {...rest} />
    </span>
  );
}

/** Radix focuses a clicked tab by script, for which a browser may draw the keyboard's ring. */
export function focusQuietly({ currentTarget }: MouseEvent<HTMLElement>): void {
  currentTarget.focus({ focusVisible: false });
}

interface TabsProps<Id extends string> {
  label: string;
  tabs: { id: Id; title: ReactNode }[];
  value: Id;
  onChange(id: NoInfer<Id>): void;
  /** Shown at the end of the bar. */
  actions?: ReactNode;
  /** The content of the chosen tab. */
  children: ReactNode;
}

export function Tabs<Id extends string>({ label, tabs, value, onChange, actions, children }: TabsProps<Id>): ReactNode {
  return (
    <RadixTabs.Root className="stack" value={value} onValueChange={(id) => onChange(id as Id)}>
      <div className="toolbar">
        <RadixTabs.List className="tabs" aria-label={label}>
          {tabs.map(({ id, title }) => (
            <RadixTabs.Trigger key={id} value={id} className="tab" onMouseDown={focusQuietly}>
              {title}
            </RadixTabs.Trigger>
          ))}
        </RadixTabs.List>
        <span className="spacer" />
        {actions}
      </div>
      <RadixTabs.Content value={value} className="stack" tabIndex={-1}>
        {children}
      </RadixTabs.Content>
    </RadixTabs.Root>
  );
}
