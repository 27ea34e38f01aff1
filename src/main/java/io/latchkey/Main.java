package io.latchkey;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;

/**
 * Starts Latchkey with Quarkus's own check of URLs off, which only a system property can do. That check refuses the
 * braces and bars that browsers send in a query and that a proxied API may expect; {@code UrlRules} takes its place.
 */
@QuarkusMain
public final class Main {
    Main() {}

    public static void main(String... arguments) {
        System.setProperty("vertx.disableURIValidation", "true");
        Quarkus.run(arguments);
    }
}
