package io.latchkey.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Objects;

/** Serves a directory's repositories with {@code git http-backend}, a CGI program that lets only a named user push. */
final class GitServer implements AutoCloseable {
    private static final Map<String, String> VARIABLES = Map.of(
            "Content-Type", "CONTENT_TYPE",
            "Content-Encoding", "HTTP_CONTENT_ENCODING",
            "Git-Protocol", "HTTP_GIT_PROTOCOL",
            "X-Auth-User", "REMOTE_USER");

    private final String git = Programs.require("git").toString();
    private final Path bodies = Scratch.directory("git-requests");
    private final Path root;
    private final HttpServer server;

    GitServer(Path root) throws IOException {
        this.root = root;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::handle);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            String reply = new String(start(exchange).getInputStream().readAllBytes(), ISO_8859_1);
            String[] headAndBody = reply.split("\r\n\r\n", 2);
            int status = 200;
            for (String line : headAndBody[0].lines().toList()) {
                String[] header = line.split(": ", 2);
                if (header[0].equals("Status")) {
                    status = Integer.parseInt(header[1].substring(0, 3));
                } else {
                    exchange.getResponseHeaders().add(header[0], header[1]);
                }
            }
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(headAndBody[1].getBytes(ISO_8859_1));
        }
    }

    private Process start(HttpExchange exchange) throws IOException {
        // The server handles one request at a time, so one file will do.
        Path body = bodies.resolve("body");
        Files.copy(exchange.getRequestBody(), body, StandardCopyOption.REPLACE_EXISTING);
        var builder = new ProcessBuilder(git, "http-backend")
                .redirectInput(body.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        Map<String, String> environment = builder.environment();
        environment.put("GIT_PROJECT_ROOT", root.toString());
        environment.put("GIT_HTTP_EXPORT_ALL", "1");
        environment.put("REQUEST_METHOD", exchange.getRequestMethod());
        environment.put("PATH_INFO", exchange.getRequestURI().getPath());
        environment.put(
                "QUERY_STRING", Objects.toString(exchange.getRequestURI().getRawQuery(), ""));
        VARIABLES.forEach((header, variable) -> {
            String value = exchange.getRequestHeaders().getFirst(header);
            if (value != null) {
                environment.put(variable, value);
            }
        });
        return builder.start();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
