package io.latchkey.console;

import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Serves {@code /console/}, and leads there from {@code /}. The files hold no data, so they need no credential. */
@Singleton
class ConsoleRoutes {
    private static final String BASE = "/console/";
    private static final String PAGE = "index.html";

    private final Assets assets;
    private final String policy;

    ConsoleRoutes(Assets assets) {
        this.assets = assets;
        this.policy = ContentSecurityPolicy.of(assets.find(PAGE).orElseThrow());
    }

    void register(@Observes Router router) {
        router.route("/").method(HttpMethod.GET).method(HttpMethod.HEAD).handler(context -> context.redirect(BASE));
        router.route("/console").method(HttpMethod.GET).method(HttpMethod.HEAD).handler(ConsoleRoutes::addSlash);
        router.route(BASE + "*").blockingHandler(this::serve, false);
    }

    /** Vert.x matches this route with or without the slash, and the page's relative links need it. */
    private static void addSlash(RoutingContext context) {
        if (context.normalizedPath().equals(BASE)) {
            context.next();
        } else {
            context.redirect(BASE);
        }
    }

    private void serve(RoutingContext context) {
        HttpServerResponse response = context.response();
        HttpMethod method = context.request().method();
        if (!method.equals(HttpMethod.GET) && !method.equals(HttpMethod.HEAD)) {
            Problem problem = Problem.methodNotAllowed("The console's files can only be read");
            ProblemReplies.send(problem.withHeader("Allow", "GET, HEAD"), response);
            return;
        }
        String path = context.normalizedPath();
        Optional<Asset> asset = assets.find(path.length() > BASE.length() ? path.substring(BASE.length()) : PAGE);
        asset.ifPresentOrElse(
                file -> send(file, context),
                () -> ProblemReplies.send(Problem.notFound("The console has no such file"), response));
    }

    private void send(Asset asset, RoutingContext context) {
        HttpServerResponse response = context.response();
        asset.addHeaders(policy, response::putHeader);
        if (asset.isHeldBy(context.request())) {
            response.setStatusCode(304).end();
        } else {
            response.putHeader("Content-Type", asset.contentType()).end(asset.content());
        }
    }
}
