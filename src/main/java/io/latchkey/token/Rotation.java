package io.latchkey.token;

import io.latchkey.input.Patchable;
import io.latchkey.spi.Secret;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.PositiveOrZero;
import org.jspecify.annotations.Nullable;

/**
 * A request to give a token a new value.
 *
 * @param graceSeconds how long the value that it had until now still works
 * @param apikey null generates the value
 */
@RegisterForReflection
public record Rotation(
        @PositiveOrZero int graceSeconds, @Nullable Secret apikey) implements Patchable<Rotation> {
    public static final Rotation DEFAULTS = new Rotation(0, null);

    public Rotation {
        apikey = TokenValues.chosen(apikey);
    }
}
