package io.latchkey.issuing;

import io.latchkey.api.ApiFacts;

/**
 * Where and how a token was asked for.
 *
 * @param origin the token's {@code origin}
 * @param action what the audit trail calls the request, such as {@code sign-on}
 */
public record TokenRequest(ApiFacts api, String origin, String action, String address) {}
