package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.WEB_SOCKET;
import static io.latchkey.gateway.RawHttp.basic;
import static io.latchkey.gateway.RawHttp.bearer;
import static io.latchkey.gateway.RawHttp.with;

import io.latchkey.testing.TestApi;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The requests that every door must judge alike. The reader may read public/** and nothing else. */
final class RequestTable {
    static final String ORIGIN = "https://app.test";

    /** A client that is not a trusted proxy. */
    static final String CLIENT = "127.0.0.2";

    record Row(int status, String method, String resource, List<String> headers) {}

    private final List<Row> rows = new ArrayList<>();
    private final TestApi api;
    private final String reader;
    private final String full;

    RequestTable(TestApi api) {
        this.api = api;
        api.createRole("Reader", "public/**", "read");
        api.createUser("ann", "ann's password", "Reader");
        reader = token("Reader", Map.of());
        full = token("Full access", Map.of());
        credentials();
        methods();
        otherMethods();
        ordinaryPaths();
        ambiguousPaths();
        doubtfulPaths();
        identityHeaders();
        forwardingHeaders();
    }

    List<Row> rows() {
        return rows;
    }

    private void credentials() {
        row(200, "GET", "/public/a", bearer(reader));
        row(200, "GET", "/public/a", "Authorization: CALiveAPICreator " + reader + ":1");
        row(200, "GET", "/public/a", "X-API-Key: " + reader);
        row(200, "GET", "/public/a", basic("ann", "ann's password"));
        row(200, "GET", "/public/a?x=1&auth=" + reader + ":1");
        row(200, "GET", "/public/a", basic("__token__", reader));
        row(200, "GET", "/public/a", basic(reader, ""));
        row(401, "GET", "/public/a", basic("__token__", "unknown"));
        row(401, "GET", "/public/a");
        row(401, "GET", "/public/a", bearer("unknown"));
        row(401, "GET", "/public/a", basic("ann", "not her password"));
        row(401, "GET", "/public/a", bearer("unknown"), "X-API-Key: " + reader);
        row(401, "GET", "/public/a", bearer(token("Reader", Map.of("active", false))));
        row(401, "DELETE", "/public/a?auth=" + full + ":1");
        row(401, "GET", "/public/a?_method=DELETE&auth=" + full + ":1");
        row(403, "GET", "/private/a", bearer(reader));
        row(204, "OPTIONS", "/private/a", "Origin: " + ORIGIN, "Access-Control-Request-Method: DELETE");
        row(403, "OPTIONS", "/private/a", "Origin: https://other.test", "Access-Control-Request-Method: DELETE");
        row(401, "OPTIONS", "/private/a", "Origin: " + ORIGIN);
        row(401, "DELETE", "/private/a", "Origin: " + ORIGIN, "Access-Control-Request-Method: DELETE");
    }

    private void methods() {
        for (String method : List.of("HEAD", "OPTIONS")) {
            row(200, method, "/public/a", bearer(reader));
        }
        for (String method : List.of("POST", "PUT", "PATCH", "DELETE")) {
            row(403, method, "/public/a", bearer(reader), "Content-Length: 0");
            row(200, method, "/public/a", bearer(full), "Content-Length: 0");
        }

        for (String header : List.of("X-HTTP-Method-Override", "x-http-method", "X-METHOD-OVERRIDE")) {
            row(403, "GET", "/public/a", bearer(reader), header + ": delete");
            row(200, "POST", "/public/a", bearer(full), header + ": DELETE", "Content-Length: 0");
        }
        row(403, "GET", "/public/a", bearer(reader), "X-HTTP-Method-Override: GET", "X-HTTP-Method-Override: DELETE");
        row(403, "GET", "/public/a", bearer(reader), "X-HTTP-Method-Override: GET, DELETE");
        row(403, "DELETE", "/public/a", bearer(reader), "X-HTTP-Method-Override: GET");
        row(200, "GET", "/public/a", bearer(reader), "X_HTTP_Method_Override: DELETE");
        row(403, "GET", "/public/a?_method=delete", bearer(reader));
        row(403, "GET", "/public/a?%5Fm%65thod=DELETE", bearer(reader));
        row(403, "GET", "/public/socket", with(WEB_SOCKET, bearer(reader)));
        row(101, "GET", "/public/socket", with(WEB_SOCKET, bearer(full)));
        row(200, "GET", "/public/a", bearer(reader), "Connection: Upgrade", "Upgrade: other/1");
    }

    private void otherMethods() {
        api.createRole("Folder", "public/a", "read");
        String folder = token("Folder", Map.of());
        for (String method : List.of("PROPFIND", "REPORT", "SEARCH", "QUERY")) {
            row(200, method, "/public/a", bearer(reader));
            row(403, method, "/private/a", bearer(reader));
        }
        row(200, "PROPFIND", "/public/a", bearer(folder), "Depth: 0");
        row(403, "PROPFIND", "/public/a", bearer(folder), "Depth: 1");
        row(403, "PROPFIND", "/public/a", bearer(folder), "Depth: 0", "Depth: infinity");
        row(403, "PROPFIND", "/public/a", bearer(folder));
        for (String method : List.of("MKCOL", "PURGE", "PROPPATCH", "LOCK")) {
            row(200, method, "/public/a", bearer(full));
            row(403, method, "/public/a", bearer(reader));
        }
        row(403, "GET", "/public/a", bearer(full), "X-HTTP-Method-Override: TRACE");
        row(403, "TRACK", "/public/a", bearer(full));
    }

    /** Back ends read these in different ways, all of which stay below the part before the doubtful segment. */
    private void doubtfulPaths() {
        for (String resource : List.of(
                "/public/grp%2Fapp",
                "/public//a", "/public/a//", "/public/caf%E9", "/public/a%5Cb", "/public/a%252Fb", "/public/;v=1/a")) {
            row(200, "GET", resource, bearer(reader));
        }
        for (String resource : List.of(
                "/public%2Fa", "//elsewhere.test/public/a", "/@acme%2fwidget", "/%40acme/widget", "/@whoamii")) {
            row(403, "GET", resource, bearer(reader));
            row(200, "GET", resource, bearer(full));
        }
        row(400, "GET", "/public/a%2F..%2Fb", bearer(full));
        row(400, "GET", "/public//a/%2e%2e", bearer(full));
    }

    private void ordinaryPaths() {
        for (String resource : List.of(
                "/public",
                "/public/",
                "/public/a/",
                "/public/two%20words",
                "/public/%E6%97%A5%E6%9C%AC%E8%AA%9E/%d0%bc%d0%b8%d1%80",
                "/public/demo:customer/a%3Ab",
                "/p%75blic/a",
                "/public/a+b,c=d@e~f/(1)!$'*",
                "/public/.well-known/a..b/v1.2",
                "/public/100%25",
                "/public/a?filter={a|b}&c[]=^&d=50%",
                "/public/a?q=a%20b+c&&next=/../private&author=x&q=%2F")) {
            row(200, "GET", resource, bearer(reader));
        }
        row(200, "GET", "/", bearer(full));
        row(403, "GET", "/publicity", bearer(reader));
        row(403, "GET", "/Public/a", bearer(reader));
        row(403, "GET", "/private/a?/public/a", bearer(reader));
    }

    private void ambiguousPaths() {
        for (String resource : List.of(
                "/public/../private/a",
                "/public/%2e%2e/private/a",
                "/public/.%2E/private/a",
                "/public/..%2fprivate/a",
                "/public/..%5Cprivate/a",
                "/public/..;/private/a",
                "/public/%252e%252e/private/a",
                "/public/%c0%ae%c0%ae/private/a",
                "/public/./a",
                "/public/..",
                "/public/a%00",
                "/public/a%0d%0aX-Auth-User:%20root",
                "/public/%zz",
                "/private/../public/a")) {
            row(400, "GET", resource, bearer(reader));
        }
    }

    /** Each of these says "forged", which the back end must never see. */
    private void identityHeaders() {
        for (String name : List.of(
                "X-Auth-User",
                "x-auth-roles",
                "X-AUTH-TOKEN-ID",
                "X-Auth-Globals",
                "X_Auth_User",
                "X-Auth_Roles",
                "X.Auth.User")) {
            row(200, "GET", "/public/a", bearer(reader), name + ": forged", name + ": forged again");
        }
        row(401, "GET", "/public/a", "X-Auth-User: forged", "X-Auth-Roles: Full%20access");
        row(
                200,
                "GET",
                "/public/a",
                bearer(reader),
                "Connection: X-Auth-User, X-Auth-Roles, X-Auth-Token-Id, X-Auth-Globals");
    }

    private void forwardingHeaders() {
        for (String prefix : List.of("X-Original-", "X-Forwarded-")) {
            String[] claims = {prefix + "Method: GET", prefix + "URI: /api/public/a", bearer(reader)};
            row(403, "GET", "/private/a", claims);
            row(403, "DELETE", "/public/a", claims);
            row(403, "DELETE", "/private/a", with(claims, "Connection: " + prefix + "Method, " + prefix + "URI"));
        }
        for (String name : List.of("X-Original-URL", "X-Rewrite-URL", "X-Forwarded-Prefix", "X-Real-IP", "Forwarded")) {
            row(200, "GET", "/public/a", bearer(reader), name + ": /forged");
        }
        String office = token("Reader", Map.of("allowedAddresses", List.of("192.0.2.0/24")));
        for (String claim : List.of("X-Forwarded-For: 192.0.2.1", "X-Real-IP: 192.0.2.1", "Forwarded: for=192.0.2.1")) {
            row(403, "GET", "/public/a", bearer(office), claim);
        }
        String here = token("Reader", Map.of("allowedAddresses", List.of(CLIENT + "/32")));
        row(200, "GET", "/public/a", bearer(here), "X-Forwarded-For: 192.0.2.1", "X-Forwarded-Host: forged");
    }

    private String token(String role, Map<String, Object> fields) {
        var all = new HashMap<>(fields);
        all.putAll(Map.of("roles", List.of(role), "userIdentifier", "ann"));
        return api.createToken(all).value();
    }

    private void row(int status, String method, String resource, String... headers) {
        rows.add(new Row(status, method, resource, List.of(headers)));
    }
}
