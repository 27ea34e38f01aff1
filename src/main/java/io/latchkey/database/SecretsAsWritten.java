package io.latchkey.database;

import io.smallrye.config.ConfigSourceInterceptor;
import io.smallrye.config.ConfigSourceInterceptorContext;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.Expressions;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.Config;
import org.jspecify.annotations.Nullable;

/** Keeps Quarkus from reading {@code $$} as {@code $}, and <code>${</code> as a reference, in a secret setting. */
public final class SecretsAsWritten implements ConfigSourceInterceptor {
    private static final long serialVersionUID = 1L;

    private static final Pattern SECRET =
            Pattern.compile("(quarkus|latchkey)\\..*(password|secret|encryption-key|\\.jdbc\\.url)");
    private static final String EXPANDED = "latchkey-expanded.";

    /** A secret as version 0.1 read it. Empty if it is not set, or if that version could not read it. */
    public static Optional<String> expanded(Config config, String name) {
        try {
            return config.getOptionalValue(EXPANDED + name, String.class);
        } catch (IllegalArgumentException | NoSuchElementException notAnExpression) {
            return Optional.empty();
        }
    }

    @Override
    public @Nullable ConfigValue getValue(ConfigSourceInterceptorContext context, String name) {
        if (name.startsWith(EXPANDED)) {
            return context.proceed(name.substring(EXPANDED.length()));
        }
        if (!Expressions.isEnabled() || !SECRET.matcher(name).matches()) {
            return context.proceed(name);
        }
        Supplier<ConfigValue> read = () -> context.proceed(name);
        ConfigValue written = Expressions.withoutExpansion(read);
        return written != null && isReferenceInFile(written) ? read.get() : written;
    }

    /** A reference is how a properties file keeps a secret out of itself. As written it would be a guessable one. */
    private static boolean isReferenceInFile(ConfigValue value) {
        return String.valueOf(value.getSourceName()).contains(".properties")
                && String.valueOf(value.getValue()).contains("${");
    }
}
