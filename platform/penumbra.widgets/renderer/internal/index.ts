/** What the platform's own views share. It is no API, and may change with any release. */
import '../widgets.css';

export { attempt, messageOf } from '../attempt';
export { copy, CopyButton, IconButton, Selected } from '../controls';
export { KeepFocus } from '../KeepFocus';
export { findPlaces } from '../places';
export { SEVERITIES, SeverityFilter, SeverityIcon } from '../severity';
export { SourceLink } from '../SourceLink';
export { baseName, clip, compareText, splitAtColumn, wordAtStart } from '../text';
export { dateAndTime, timeOfDay } from '../times';
export { useAnswer } from '../useAnswer';
export { useRows } from '../useRows';
