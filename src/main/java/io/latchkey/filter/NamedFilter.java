package io.latchkey.filter;

import static io.latchkey.input.ValidText.Kind.LONG;
import static io.latchkey.input.ValidText.Kind.NAME;

import io.latchkey.input.Patchable;
import io.latchkey.input.ValidText;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.NotEmpty;

/** A structured filter with parameters, which lists can call by its name. */
@RegisterForReflection
public record NamedFilter(
        @ValidText(NAME) String name,
        @NotEmpty @ValidText(LONG) String filter) implements Patchable<NamedFilter> {
    public static final NamedFilter DEFAULTS = new NamedFilter("", "");
}
