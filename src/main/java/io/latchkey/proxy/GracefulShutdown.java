package io.latchkey.proxy;

import io.quarkus.runtime.annotations.RegisterForReflection;
import io.quarkus.vertx.http.runtime.filters.QuarkusRequestWrapper;
import io.vertx.core.http.HttpServerRequest;
import java.lang.reflect.Method;

/**
 * Quarkus waits at shutdown for every request whose reply has not ended, and an upgraded request's never does, even
 * after its socket has closed. It has no public way to be told otherwise.
 */
@RegisterForReflection(targets = QuarkusRequestWrapper.class)
final class GracefulShutdown {
    private GracefulShutdown() {}

    static void doNotWaitFor(HttpServerRequest request) {
        if (request.getCookie(QuarkusRequestWrapper.FAKE_COOKIE_NAME)
                instanceof QuarkusRequestWrapper.QuarkusCookie handle) {
            try {
                Method done = QuarkusRequestWrapper.class.getDeclaredMethod("done");
                done.setAccessible(true);
                done.invoke(handle.getRequestWrapper());
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("Quarkus has changed how it counts running requests", e);
            }
        }
    }
}
