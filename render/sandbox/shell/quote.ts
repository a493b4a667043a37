/** Text as one shell word, in which nothing is expanded. */
export const quote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
