package io.latchkey.admin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.latchkey.gate.PublicUrls;
import io.latchkey.item.Stored;
import io.latchkey.query.Page;
import io.latchkey.wire.Json;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.QueryString;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;

/** Gives items and pages the status, headers and links of the management API. */
@Singleton
public class Replies {

    private static final String URL_PUNCTUATION = "-._~!$&'()*+,;=:@/?%";

    private final RoutingContext context;
    private final PublicUrls urls;

    Replies(RoutingContext context, PublicUrls urls) {
        this.context = context;
        this.urls = urls;
    }

    <B> RestResponse<B> ok(B body) {
        return json(body).build();
    }

    <T> RestResponse<T> item(Stored<T> stored) {
        return item(stored, stored.item());
    }

    <B> RestResponse<B> item(Stored<?> stored, B body) {
        return json(body).tag(stored.tag()).build();
    }

    /** A 201 for the item with this key in the collection that was posted to. */
    <B> RestResponse<B> created(Stored<?> stored, B body, String... key) {
        String below = Arrays.stream(key).map(PercentCoding::encode).collect(Collectors.joining("/"));
        return json(body)
                .tag(stored.tag())
                .header("Location", url() + "/" + below)
                .<B>status(201)
                .build();
    }

    <T> RestResponse<ItemPage<T>> page(Page<T> page) {
        String after = page.after();
        return ok(new ItemPage<>(page.items(), after == null ? null : next(after)));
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
        return urls.origin(context.request()) + context.normalizedPath().replaceFirst("/$", "");
    }

    private static <B> ResponseBuilder<B> json(B body) {
        return ResponseBuilder.ok(body, Json.MEDIA_TYPE).header("Cache-Control", "no-store");
    }
}
