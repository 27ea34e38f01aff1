package io.latchkey.trust;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Map;

/**
 * Gives roles to a JWT whose claims all match.
 *
 * @param claims a claim's name or JSON Pointer, and a value in which {@code *} stands for any text
 */
@RegisterForReflection
public record IssuerRule(Map<String, String> claims, List<String> roles) {}
