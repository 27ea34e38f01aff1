package io.latchkey.deployment;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Repeats some requests until closed. It uses bare sockets, because HTTP clients retry unasked. */
final class Load implements AutoCloseable {
    private static final int MAX_REQUESTS = 200_000;
    private static final Pattern SUCCESS = Pattern.compile("(?s)HTTP/1.1 200 .*X-Replica: [0-9.]+:(\\d+)");

    private final Map<Integer, Integer> answersByPort = new ConcurrentHashMap<>();
    private final Queue<String> failures = new ConcurrentLinkedQueue<>();
    private final AtomicInteger sent = new AtomicInteger();
    private final ScheduledExecutorService clients;

    Load(int port, List<String> requests) {
        clients = Executors.newScheduledThreadPool(requests.size());
        for (String request : requests) {
            var unused = clients.scheduleWithFixedDelay(() -> send(port, request), 0, 5, TimeUnit.MILLISECONDS);
        }
    }

    int answersFrom(int replicaPort) {
        return answersByPort.getOrDefault(replicaPort, 0);
    }

    int sent() {
        return sent.get();
    }

    List<String> failures() {
        return List.copyOf(failures);
    }

    private void send(int port, String request) {
        if (sent.incrementAndGet() >= MAX_REQUESTS) {
            clients.shutdown();
        }
        try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            String reply = new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            Matcher success = SUCCESS.matcher(reply);
            if (success.lookingAt()) {
                answersByPort.merge(Integer.valueOf(success.group(1)), 1, Integer::sum);
            } else {
                failures.add(reply);
            }
        } catch (IOException e) {
            failures.add(e.toString());
        }
    }

    @Override
    public void close() {
        clients.shutdown();
        await().atMost(40, TimeUnit.SECONDS).until(clients::isTerminated);
    }
}
