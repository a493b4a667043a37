const RIGHT_TO_LEFT_SCRIPTS = ['Adlm', 'Arab', 'Hebr', 'Mand', 'Nkoo', 'Rohg', 'Samr', 'Syrc', 'Thaa'];

/** A theme's `lang` and `dir`. The script decides the direction: `az` is written left to right, and `az-Arab` is not. */
export function languageFields(language = 'en'): { language: string; isRightToLeft: boolean } {
  const isRightToLeft =
    language !== 'en' && RIGHT_TO_LEFT_SCRIPTS.includes(new Intl.Locale(language).maximize().script ?? '');
  return { language, isRightToLeft };
}
