package io.latchkey.admin;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of a collection, as a client gets it.
 *
 * @param next the URL of the next page; null on the last
 */
@RegisterForReflection
public record ItemPage<T>(List<T> items, @Nullable String next) {}
