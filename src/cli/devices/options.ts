import { Argument, InvalidArgumentError, Option } from 'commander';
import { wholeNumber } from '../options';

function seconds(text: string): number {
  if (!(Number(text) > 0 && Number.isFinite(Number(text)))) throw new InvalidArgumentError('Give a number above 0.');
  return Number(text);
}

export function timeoutOption(): Option {
  const help = 'give up on a device that stays silent for this long';
  return new Option('--timeout <seconds>', help).argParser(seconds).default(30);
}

export function platformArgument(): Argument {
  return new Argument('<platform>', 'where the app runs').choices(['android', 'ios']);
}

export function deviceOption(): Option {
  return new Option('--device <id>', "an id or a name from 'rowlens devices'; not needed if only one is ready");
}

export function userOption(): Option {
  return new Option('--user <n>', "Android's user, such as 10 for a work profile").argParser(wholeNumber);
}
