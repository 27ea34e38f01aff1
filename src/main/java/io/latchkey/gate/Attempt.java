package io.latchkey.gate;

import io.latchkey.api.ApiName;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * Who is asking which API.
 *
 * @param version null for a door whose URL has none
 * @param address null if unknown; a token that is limited to addresses, and Basic, are then refused
 */
public record Attempt(
        ApiName api,
        @Nullable String version,
        Credential credential,
        @Nullable InetAddress address) {}
