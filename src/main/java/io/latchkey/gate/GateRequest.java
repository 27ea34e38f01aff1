package io.latchkey.gate;

import io.latchkey.api.ApiFacts;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * One request, as every door puts it to the {@link Gate}.
 *
 * @param api as {@link Gate#findApi} returned it for this request
 * @param address null if unknown; a token that is limited to addresses, and Basic, are then refused
 */
public record GateRequest(
        ApiFacts api, Credential credential, @Nullable InetAddress address, Action action) {

    GateRequest with(Credential other) {
        return new GateRequest(api, other, address, action);
    }

    GateRequest with(ApiFacts newer) {
        return new GateRequest(newer, credential, address, action);
    }
}
