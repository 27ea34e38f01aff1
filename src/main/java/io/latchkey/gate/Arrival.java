package io.latchkey.gate;

import io.vertx.core.http.HttpServerRequest;

/**
 * A request as its client made it, for the record. No decision reads this.
 *
 * @param target its path, perhaps with a query
 * @param request what reached Latchkey: the request itself, or a gateway's question about it
 */
public record Arrival(String method, String target, HttpServerRequest request) {
    public static Arrival of(HttpServerRequest request) {
        return new Arrival(request.method().name(), request.path(), request);
    }

    /** A query can hold a token. */
    String path() {
        int query = target.indexOf('?');
        return query < 0 ? target : target.substring(0, query);
    }
}
