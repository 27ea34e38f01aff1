package io.latchkey.token;

/**
 * Requests that are counted in memory, and not written yet. A cached token keeps its latest one, so that a check need
 * not look for it. The package {@code usage} does the counting, and holds a lock while it does.
 */
public final class RequestTally {
    public final long apiId;
    public final long tokenId;
    public final String user;

    /** The start of the minute for a whole API, and of the hour for a token. */
    public final long second;

    /** The round of writing that will take it. */
    public final long round;

    public long allowed;
    public long limited;
    public long refused;

    /** Those of the refused whose token was disabled or expired. */
    public long retired;

    public RequestTally(long apiId, long tokenId, String user, long second, long round) {
        this.apiId = apiId;
        this.tokenId = tokenId;
        this.user = user;
        this.second = second;
        this.round = round;
    }
}
