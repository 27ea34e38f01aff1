package io.latchkey.api;

import java.util.List;
import java.util.stream.Stream;

/** An API's {@code account/name}. It may come from a URL, so it need not be valid. */
public record ApiName(String account, String name) {
    /** The API whose users and tokens manage Latchkey. */
    public static final ApiName ADMIN = new ApiName("abl", "admin");

    public static final int MAX_PART = 64;

    /** {@link #isValidPart} in words. */
    public static final String PART_RULE =
            "must be at most " + MAX_PART + " letters, digits, _, - and dots, and not dots alone";

    /** Reads what {@link #toString()} wrote. */
    public static ApiName of(String text) {
        int slash = text.indexOf('/');
        return new ApiName(text.substring(0, slash), text.substring(slash + 1));
    }

    /** The rule for account, API and version names. Dots alone are out, since a URL loses {@code .} and {@code ..}. */
    public static boolean isValidPart(String part) {
        boolean onlyDots = true;
        for (int i = 0; i < part.length(); i++) {
            char c = part.charAt(i);
            boolean isLetter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
            if (!(isLetter || (c >= '0' && c <= '9') || c == '_' || c == '-' || c == '.')) {
                return false;
            }
            onlyDots &= c == '.';
        }
        return !onlyDots && part.length() <= MAX_PART;
    }

    public boolean isValid() {
        return isValidPart(account) && isValidPart(name);
    }

    /** The management path of this API, or of something in it, as grants name it. */
    public List<String> path(String... below) {
        return Stream.concat(Stream.of("apis", account, name), Stream.of(below)).toList();
    }

    @Override
    public String toString() {
        return account + "/" + name;
    }
}
