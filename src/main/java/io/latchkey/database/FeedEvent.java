package io.latchkey.database;

import java.time.Duration;

/**
 * One row of the change feed.
 *
 * @param age how long ago it was recorded, by the database's clock
 */
public record FeedEvent(String kind, long apiId, String subject, Duration age) {
    /** The subject is {@code account/name}. Covers the API's roles. */
    public static final String API = "api";
    /** The subject is a value's hash in hex. */
    public static final String TOKEN = "token";
    /** The subject is a throttle key. Told again after {@link Listener#forgetAll}, because no table holds it. */
    public static final String BLOCK = "block";

    /** A bean that keeps something in memory. It is called on the feed's thread and must not block. */
    public interface Listener {
        void onEvent(FeedEvent event);

        /** Changes may have been missed. */
        void forgetAll();
    }
}
