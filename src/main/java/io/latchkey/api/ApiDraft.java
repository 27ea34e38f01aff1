package io.latchkey.api;

import static io.latchkey.api.Rules.require;

import io.latchkey.grant.ResourcePath;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The settings that an API is about to get. A new draft holds the defaults. */
public final class ApiDraft {
    private static final int MAX_URL = 2048;
    private static final int MAX_ENTRIES = 100;
    private static final String HOST = "(?:\\[[0-9a-f:.]+]|[a-z0-9_][a-z0-9_.-]*)(?::(?<port>[0-9]{1,5}))?";
    private static final Pattern UPSTREAM =
            Pattern.compile("(?i)https?://" + HOST + "(?<path>/[\\w.~!$&'()*+,;=:@%/-]*)?");
    private static final Pattern ORIGIN = Pattern.compile("[a-z][a-z0-9+.-]*://" + HOST);

    public String account = "";
    public String name = "";
    public @Nullable String title;
    public List<String> versions = List.of("v1");
    public boolean active = true;
    public String providerType = ApiEntity.BUILT_IN_PROVIDER;
    public Map<String, String> providerSettings = Map.of();
    public boolean basicEnabled = true;
    public @Nullable String realm;
    public boolean urlTokenEnabled;
    public int tokenLifetimeSeconds = 86_400;
    public @Nullable String tokenPrefix;
    public @Nullable String upstream;
    public @Nullable String gatewayPrefix;
    public List<String> corsOrigins = List.of();

    public ApiDraft() {}

    public ApiDraft(ApiName api) {
        account = api.account();
        name = api.name();
    }

    ApiDraft(ApiEntity api) {
        this(api.apiName());
        title = api.title;
        versions = api.versions;
        active = api.active;
        providerType = api.providerType;
        providerSettings = api.providerSettings;
        basicEnabled = api.basicEnabled;
        realm = api.realm;
        urlTokenEnabled = api.urlTokenEnabled;
        tokenLifetimeSeconds = api.tokenLifetimeSeconds;
        tokenPrefix = api.tokenPrefix;
        upstream = api.upstream;
        gatewayPrefix = api.gatewayPrefix;
        corsOrigins = api.corsOrigins;
    }

    /** Checks everything but the provider's own rules. */
    void copyTo(ApiEntity api) {
        api.account = part("account", account);
        api.name = part("name", name);
        api.title = Rules.line("title", title);
        require(!versions.isEmpty(), "versions", "must have at least one entry");
        api.versions = Rules.each("versions", versions, MAX_ENTRIES, ApiDraft::part);
        api.active = active;
        api.providerType = Rules.key("provider.type", providerType);
        providerSettings.forEach((setting, value) -> {
            Rules.key("provider.settings", setting);
            Rules.text("provider.settings." + setting, value, Integer.MAX_VALUE);
        });
        api.providerSettings = providerSettings;
        api.basicEnabled = basicEnabled;
        api.realm = Rules.text("realm", realm, Text.MAX_NAME);
        api.urlTokenEnabled = urlTokenEnabled;
        api.tokenLifetimeSeconds = Rules.lifetime(tokenLifetimeSeconds);
        api.tokenPrefix = tokenPrefix == null || tokenPrefix.isEmpty() ? null : part("tokenPrefix", tokenPrefix);
        api.upstream = upstream(Rules.text("upstream", upstream, MAX_URL));
        api.gatewayPrefix = gatewayPrefix(Rules.text("gatewayPrefix", gatewayPrefix, MAX_URL));
        api.corsOrigins = Rules.each("corsOrigins", corsOrigins, MAX_ENTRIES, ApiDraft::origin);
    }

    private static String part(String field, String value) {
        require(!value.isEmpty(), field, "is required");
        require(ApiName.isValidPart(value), field, "must be at most " + ApiName.MAX_PART + " letters, digits, _ and -");
        return value;
    }

    private static @Nullable String upstream(@Nullable String url) {
        if (url == null) {
            return null;
        }
        // The @ can stand in a path but not in a host, which is where {version} may and may not.
        String plain = url.replace("{version}", "@v");
        Matcher parts = UPSTREAM.matcher(plain);
        require(
                parts.matches() && hasValidPort(parts) && isUri(plain),
                "upstream",
                "must be an http or https URL without user, query or fragment; its path may hold {version}");
        if (parts.group("path") != null) {
            checkPath("upstream", parts.group("path"));
        }
        return url;
    }

    private static @Nullable String gatewayPrefix(@Nullable String path) {
        if (path != null) {
            require(path.matches("/[!-~]*"), "gatewayPrefix", "must be a percent-encoded path that starts with /");
            checkPath("gatewayPrefix", path);
        }
        return path;
    }

    private static void checkPath(String field, String path) {
        try {
            ResourcePath.parse(path);
        } catch (ProblemException e) {
            throw Problem.badInput(field, e.problem().errorMessage()).exception();
        }
    }

    /** Browsers send an origin in one spelling only, so any other would never match. */
    private static String origin(String field, String origin) {
        Matcher parts = ORIGIN.matcher(origin);
        boolean valid = origin.length() <= MAX_URL
                && parts.matches()
                && hasValidPort(parts)
                && !origin.matches("http:.*:80|https:.*:443");
        require(
                valid || origin.equals("*"),
                field,
                "must be * or an origin such as https://app.example.com: lower case, with no path or default port");
        return origin;
    }

    private static boolean isUri(String url) {
        try {
            return new URI(url).isAbsolute();
        } catch (URISyntaxException e) {
            return false;
        }
    }

    private static boolean hasValidPort(Matcher url) {
        int port = url.group("port") == null ? 80 : Integer.parseInt(url.group("port"));
        return port > 0 && port <= 65_535;
    }
}
