package io.latchkey.gate;

import io.latchkey.api.ApiFacts;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The URLs by which clients know this server and its APIs. */
@Singleton
public class PublicUrls {
    public static final String RESOURCE_METADATA = "/.well-known/oauth-protected-resource";
    public static final String SERVER_METADATA = "/.well-known/oauth-authorization-server";

    private static final Pattern AUTHORITY = Pattern.compile("[\\w.:\\[\\]-]{1,261}");

    private final ClientAddresses addresses;

    PublicUrls(ClientAddresses addresses) {
        this.addresses = addresses;
    }

    /** RFC 8414 section 3.1 and RFC 9728 section 3.1 put the well-known part between the host and the path. */
    static String wellKnown(String document, String url) {
        int path = url.indexOf('/', url.indexOf("//") + 2);
        return path < 0 ? url + document : url.substring(0, path) + document + url.substring(path);
    }

    /** The scheme, host and port that the client asked for; empty if the request names no usable host. */
    public String origin(HttpServerRequest request) {
        String scheme = "https".equalsIgnoreCase(forwarded(request, "X-Forwarded-Proto")) ? "https" : request.scheme();
        String authority = forwarded(request, "X-Forwarded-Host");
        if (authority.isEmpty() && request.authority() != null) {
            int port = request.authority().port();
            authority = request.authority().host() + (port < 0 ? "" : ":" + port);
        }
        return AUTHORITY.matcher(authority).matches() ? scheme + "://" + authority : "";
    }

    /** The API's {@code publicUrl}, or else its {@link #direct} one. It has no slash at its end. */
    public String of(ApiFacts api, String version, HttpServerRequest request) {
        String given = api.publicUrl();
        return given != null ? given.replace("{version}", version) : direct(api, version, request);
    }

    /** The API's URL on this server. */
    public String direct(ApiFacts api, String version, HttpServerRequest request) {
        return origin(request) + "/rest/" + api.name() + "/" + version;
    }

    /** Null if it cannot be known, as for a gateway's question about an API without a {@code publicUrl}. */
    @Nullable
    String ofRequestedApi(ApiFacts api, HttpServerRequest request) {
        String[] segments = request.path().split("/", 6);
        boolean hasVersion = segments.length > 4
                && segments[1].equals("rest")
                && api.versions().contains(segments[4]);
        if (api.publicUrl() == null && !(hasVersion && !origin(request).isEmpty())) {
            return null;
        }
        return of(
                api,
                hasVersion ? segments[4] : api.versions().stream().findFirst().orElse(""),
                request);
    }

    private String forwarded(HttpServerRequest request, String header) {
        String value = request.getHeader(header);
        return value != null && addresses.isFromTrustedProxy(request) ? value.split(",", 2)[0].strip() : "";
    }
}
