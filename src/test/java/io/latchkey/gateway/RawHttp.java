package io.latchkey.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.restassured.path.json.JsonPath;
import io.vertx.core.MultiMap;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.Base64;

/** A connection that sends exactly what a test wrote, where a client library would tidy it. */
final class RawHttp implements AutoCloseable {
    static final String[] WEB_SOCKET = {
        "Connection: keep-alive, Upgrade",
        "Upgrade: websocket",
        "Sec-WebSocket-Version: 13",
        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA=="
    };

    record Reply(int status, MultiMap headers, String body) {
        String header(String name) {
            return headers.get(name);
        }

        int errorCode() {
            return JsonPath.from(body).getInt("errorCode");
        }
    }

    private final Socket socket;

    RawHttp(int port) throws IOException {
        this(port, "127.0.0.1");
    }

    RawHttp(int port, String from) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port, InetAddress.getByName(from), 0);
        socket.setSoTimeout(20_000);
    }

    static Reply call(int port, String method, String target, String... headers) {
        return callFrom("127.0.0.1", port, method, target, headers);
    }

    static Reply callFrom(String from, int port, String method, String target, String... headers) {
        try (var http = new RawHttp(port, from)) {
            http.sendHead(method, target, headers);
            return method.equals("HEAD") ? http.readHead() : http.read();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String bearer(String token) {
        return "Authorization: Bearer " + token;
    }

    static String basic(String name, String password) {
        return "Authorization: Basic " + Base64.getEncoder().encodeToString((name + ":" + password).getBytes(UTF_8));
    }

    static String[] with(String[] headers, String... more) {
        String[] all = Arrays.copyOf(headers, headers.length + more.length);
        System.arraycopy(more, 0, all, headers.length, more.length);
        return all;
    }

    Socket socket() {
        return socket;
    }

    void sendHead(String method, String target, String... headers) throws IOException {
        send(method + " " + target + " HTTP/1.1\r\n" + String.join("\r\n", with(headers, "Host: api.test"))
                + "\r\n\r\n");
    }

    void send(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
    }

    Reply readHead() throws IOException {
        int status = Integer.parseInt(line().substring(9, 12));
        MultiMap headers = MultiMap.caseInsensitiveMultiMap();
        for (String line = line(); !line.isEmpty(); line = line()) {
            headers.add(
                    line.substring(0, line.indexOf(':')),
                    line.substring(line.indexOf(':') + 1).strip());
        }
        return new Reply(status, headers, "");
    }

    Reply read() throws IOException {
        Reply head = readHead();
        if (head.status() < 200 || head.status() == 204 || head.status() == 304) {
            return head;
        }
        StringBuilder body = new StringBuilder();
        if (head.header("Content-Length") != null) {
            body.append(text(Integer.parseInt(head.header("Content-Length"))));
        } else if (head.header("Transfer-Encoding") != null) {
            for (String chunk = chunk(); !chunk.isEmpty(); chunk = chunk()) {
                body.append(chunk);
            }
        } else {
            body.append(new String(socket.getInputStream().readAllBytes(), UTF_8));
        }
        return new Reply(head.status(), head.headers(), body.toString());
    }

    String chunk() throws IOException {
        String chunk = text(Integer.parseInt(line(), 16));
        line();
        return chunk;
    }

    private String text(int length) throws IOException {
        byte[] bytes = socket.getInputStream().readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException();
        }
        return new String(bytes, UTF_8);
    }

    private String line() throws IOException {
        InputStream in = socket.getInputStream();
        var line = new ByteArrayOutputStream();
        for (int b = in.read(); b != '\n'; b = in.read()) {
            if (b < 0) {
                throw new EOFException();
            }
            line.write(b);
        }
        return line.toString(ISO_8859_1).stripTrailing();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
