package io.latchkey.door;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.latchkey.api.ApiName;
import io.latchkey.grant.ResourcePath;
import io.latchkey.wire.PercentCoding;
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
        if (!remainder.startsWith("/@") && !remainder.startsWith("/%40")) {
            return null;
        }
        int slash = remainder.indexOf('/', 1);
        byte[] first = PercentCoding.decode(remainder.substring(1, slash < 0 ? remainder.length() : slash));
        String name = first == null ? "" : new String(first, ISO_8859_1);
        return ResourcePath.isReserved(name) ? name.substring(1) + (slash < 0 ? "" : remainder.substring(slash)) : null;
    }
}
