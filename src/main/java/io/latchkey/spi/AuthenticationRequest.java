package io.latchkey.spi;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a caller sent to sign on. The name and the passwords are in Unicode NFC, whatever form they arrived in.
 *
 * @param username empty if the caller sent none, as with a form that has other fields
 * @param password empty if the caller sent none
 * @param newPassword present only in the second call of a password change
 * @param fields every other posted field, as JSON values: strings, numbers, booleans, lists, maps and nulls. They
 *     may be secret.
 * @param address the client's IP address
 */
public record AuthenticationRequest(
        String username,
        Secret password,
        @Nullable Secret newPassword,
        Map<String, @Nullable Object> fields,
        String address) {

    public AuthenticationRequest {
        fields = Collections.unmodifiableMap(new LinkedHashMap<>(fields));
    }

    @Override
    public String toString() {
        return "AuthenticationRequest[from " + address + "]";
    }
}
