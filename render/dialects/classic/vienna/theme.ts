import { readAsset } from '../../../../common/assets.js';
import { fillTemplate, readStyles } from '../../../theme/assets.js';

const DEFAULT = readAsset(import.meta.url, 'theme.html');
const styles = readStyles(import.meta.url, '../../../theme/reading.css');

export const defaultTemplate = (title: string, content: string): string =>
  fillTemplate(DEFAULT, { title, styles, content });
