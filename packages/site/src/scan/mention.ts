/** An ImageGen URL or tag, also where its `<` is escaped. */
export const MENTION = /imagegen\.as[hp]x|(?:<|&lt;|\\u003c|\\x3c)imagegen[\s/>\\&]/i;

/** A cheap test, so that most files are never parsed, and most sites never load a parser. */
export const mayHoldReference = (text: string): boolean => MENTION.test(text);
