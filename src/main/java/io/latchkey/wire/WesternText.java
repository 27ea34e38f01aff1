package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Judges whether bytes that are not UTF-8 can be taken as windows-1252. Nearly all bytes decode in that code page, so
 * text in another would be stored garbled and without an error. Western text shows in its scattered accents.
 */
final class WesternText {
    // This pattern and the next match bytes, as one character each.
    private static final Pattern UTF_8_CHARACTER =
            Pattern.compile("[\\xC2-\\xDF][\\x80-\\xBF]|[\\xE0-\\xEF][\\x80-\\xBF]{2}|[\\xF0-\\xF4][\\x80-\\xBF]{3}");

    /** A word's last letter and then closing punctuation, as in „Fuß“, is valid UTF-8 by chance. */
    private static final Pattern END_OF_WORD =
            Pattern.compile("[\\xC6-\\xE1\\xE3-\\xF4][\\x85\\x91-\\x94\\x96\\x97\\x99\\xA0\\xAB\\xAE\\xBB]+");

    private static final String PUNCTUATION = "€„…‘’“”•–—™\u00A0¡£§©«\u00AD®°´·»¿";

    /** Two or more characters in a row that are neither ASCII nor everyday punctuation. */
    private static final Pattern RUN = Pattern.compile("[^\\p{ASCII}" + PUNCTUATION + "]{2,}");

    /** The Western words and passwords that have no plain letter. */
    private static final Pattern ALL_ACCENTS = Pattern.compile("[äöüßÄÖÜ]+|[åäöæøÅÄÖÆØ]+|[þÞ].");

    /** What the letters of Japanese, Central European, DOS and Mac code pages turn into. */
    private static final Pattern MISPLACED =
            Pattern.compile("[ƒˆ˜‡]|[a-z][ŠŽŸŒ]|[a-zA-Z][^\\p{ASCII}\\p{L}" + PUNCTUATION + "]\\p{L}");

    private static final int LONGEST_RUN_IN_A_WORD = 3;

    private WesternText() {}

    /** Why the bytes should not be read as windows-1252, to follow "The body". Null if they can be. */
    static @Nullable String doubt(byte[] bytes) {
        if (UTF_8_CHARACTER
                .matcher(new String(bytes, ISO_8859_1))
                .results()
                .anyMatch(character -> !END_OF_WORD.matcher(character.group()).matches())) {
            return "mixes UTF-8 with bytes that are not UTF-8, or is in another encoding";
        }
        String text = Text.decodeStrictly(bytes, Text.WINDOWS_1252);
        return text != null && isWestern(text) ? null : "is neither UTF-8 nor Western text in windows-1252";
    }

    private static boolean isWestern(String text) {
        return !MISPLACED.matcher(text).find() && RUN.matcher(text).results().allMatch(run -> isWestern(text, run));
    }

    private static boolean isWestern(String text, MatchResult run) {
        boolean inWord = isLetterAt(text, run.start() - 1) || isLetterAt(text, run.end());
        return (inWord && run.group().length() <= LONGEST_RUN_IN_A_WORD)
                || ALL_ACCENTS.matcher(run.group()).matches();
    }

    private static boolean isLetterAt(String text, int index) {
        return index >= 0 && index < text.length() && Character.isLetter(text.charAt(index));
    }
}
