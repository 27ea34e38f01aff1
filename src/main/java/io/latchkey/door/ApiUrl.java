package io.latchkey.door;

import io.latchkey.api.ApiName;
import org.jspecify.annotations.Nullable;

/**
 * {@code /rest/account/api/version/…} or {@code /auth/account/api/convention/…}, undecoded.
 *
 * @param selector the version or the convention
 * @param remainder empty, or with a leading slash
 */
public record ApiUrl(ApiName api, String selector, String remainder) {

    /** Returns null unless an API's name and one more segment begin at the index. */
    public static @Nullable ApiUrl parse(String path, int start) {
        int first = path.indexOf('/', start);
        int second = first < 0 ? -1 : path.indexOf('/', first + 1);
        if (second < 0) {
            return null;
        }
        int third = path.indexOf('/', second + 1);
        int end = third < 0 ? path.length() : third;
        ApiName api = new ApiName(path.substring(start, first), path.substring(first + 1, second));
        return api.isValid() ? new ApiUrl(api, path.substring(second + 1, end), path.substring(end)) : null;
    }

    /** What follows the {@code @} of one of Latchkey's own endpoints, or null for a resource. */
    @Nullable
    public String endpoint() {
        if (remainder.startsWith("/@")) {
            return remainder.substring("/@".length());
        }
        return remainder.startsWith("/%40") ? remainder.substring("/%40".length()) : null;
    }
}
