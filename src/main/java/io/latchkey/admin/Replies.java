package io.latchkey.admin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.gate.ClientAddresses;
import io.latchkey.query.Page;
import io.latchkey.wire.Json;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.QueryString;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes items and pages in the management API's form. */
@Singleton
public class Replies {
    private static final Pattern AUTHORITY = Pattern.compile("[\\w.:\\[\\]-]{1,261}");
    private static final String URL_PUNCTUATION = "-._~!$&'()*+,;=:@/?%";

    private final RoutingContext context;
    private final ClientAddresses addresses;

    Replies(RoutingContext context, ClientAddresses addresses) {
        this.context = context;
        this.addresses = addresses;
    }

    /** A hash of what clients see. Using a token does not count as changing it, or If-Match would seldom hold. */
    public static String tag(Record view) {
        ObjectNode shown = (ObjectNode) Json.tree(view);
        shown.remove("lastUsedAt");
        try {
            byte[] digest =
                    MessageDigest.getInstance("SHA-256").digest(shown.toString().getBytes(UTF_8));
            return HexFormat.of().formatHex(digest, 0, 16);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    Response item(Record view) {
        return item(view, Json.tree(view));
    }

    Response item(Record view, JsonNode body) {
        return Response.fromResponse(Json.reply(body))
                .header("ETag", '"' + tag(view) + '"')
                .build();
    }

    /** Makes an item's reply a 201, for the item with this key in the collection that was posted to. */
    Response created(Response item, String... key) {
        String below = Arrays.stream(key).map(PercentCoding::encode).collect(Collectors.joining("/"));
        return Response.fromResponse(item)
                .status(201)
                .header("Location", url() + "/" + below)
                .build();
    }

    Response page(Page<? extends Record> page) {
        ObjectNode body = Json.object();
        body.set("items", Json.tree(page.items()));
        String after = page.after();
        return Json.reply(body.put("next", after == null ? null : next(after)));
    }

    /** This request's URL, continued from another position. */
    public String next(String after) {
        String query = QueryString.of(context.request().query())
                .without("after")
                .with("after", after)
                .toString();
        // The server takes some characters unencoded that stricter clients will not send.
        return url() + "?"
                + PercentCoding.escape(
                        query.getBytes(ISO_8859_1),
                        c -> Character.isLetterOrDigit(c) || URL_PUNCTUATION.indexOf(c) >= 0);
    }

    /** This request's URL as its client knows it, without the query. */
    public String url() {
        HttpServerRequest request = context.request();
        String path = context.normalizedPath().replaceFirst("/$", "");
        String scheme = "https".equalsIgnoreCase(forwarded("X-Forwarded-Proto")) ? "https" : request.scheme();
        String authority = forwarded("X-Forwarded-Host");
        if (authority.isEmpty() && request.authority() != null) {
            int port = request.authority().port();
            authority = request.authority().host() + (port < 0 ? "" : ":" + port);
        }
        return AUTHORITY.matcher(authority).matches() ? scheme + "://" + authority + path : path;
    }

    private String forwarded(String header) {
        String value = context.request().getHeader(header);
        return value != null && addresses.isFromTrustedProxy(context.request()) ? value.split(",", 2)[0].strip() : "";
    }
}
