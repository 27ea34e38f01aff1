package io.latchkey.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;

/** An overlay of k8s/, as Kustomize renders it. */
record Manifests(Path file, List<JsonNode> resources) {

    static Manifests render(String overlay) throws IOException {
        String kubectl = Programs.require("kubectl").toString();
        Path directory = Scratch.directory("kustomize");
        Path file = directory.resolve(overlay + ".yaml");
        // Some builds of kubectl ask the current cluster for its version. That must not be a real one.
        Path kubeconfig = Files.writeString(directory.resolve("kubeconfig"), """
                current-context: none
                contexts: [{name: none, context: {cluster: none}}]
                clusters: [{name: none, cluster: {server: "http://127.0.0.1:%d"}}]
                """.formatted(Ports.free()));
        Map<String, String> environment = Map.of("KUBECONFIG", kubeconfig.toString());
        Programs.run(Path.of("k8s"), environment, kubectl, "kustomize", overlay, "--output", file.toString())
                .successfulOutput();
        try (MappingIterator<JsonNode> documents =
                new YAMLMapper().readerFor(JsonNode.class).readValues(file.toFile())) {
            return new Manifests(file, documents.readAll());
        }
    }

    List<JsonNode> all(String kind) {
        return resources.stream()
                .filter(resource -> resource.path("kind").asText().equals(kind))
                .toList();
    }

    JsonNode deployment() {
        return all("Deployment").get(0).get("spec");
    }

    int fewestReplicas() {
        return all("HorizontalPodAutoscaler").get(0).at("/spec/minReplicas").asInt();
    }

    JsonNode pod() {
        return deployment().at("/template/spec");
    }

    JsonNode container() {
        return pod().at("/containers/0");
    }

    /** Writes out the ConfigMap that the container has at this path, as the kubelet does, and returns the folder. */
    Path mount(String path) throws IOException {
        JsonNode volume = named(
                pod().get("volumes"),
                "/name",
                named(container().get("volumeMounts"), "/mountPath", path)
                        .get("name")
                        .asText());
        Path folder = Scratch.directory("mount");
        Path data = Files.createDirectory(folder.resolve("..data"));
        for (var entry : named(
                        all("ConfigMap"),
                        "/metadata/name",
                        volume.at("/configMap/name").asText())
                .get("data")
                .properties()) {
            Files.createSymbolicLink(
                    folder.resolve(entry.getKey()),
                    Files.writeString(
                            data.resolve(entry.getKey()), entry.getValue().asText()));
        }
        return folder;
    }

    private static JsonNode named(Iterable<JsonNode> nodes, String pointer, String name) {
        return StreamSupport.stream(nodes.spliterator(), false)
                .filter(node -> node.at(pointer).asText().equals(name))
                .findAny()
                .orElseThrow();
    }

    /** The container's variables, with each reference to a secret looked up by "name/key". */
    Map<String, String> environment(Map<String, String> secrets) {
        var variables = new HashMap<String, String>();
        JsonNode name = container().at("/envFrom/0/configMapRef/name");
        all("ConfigMap").stream()
                .filter(map -> map.at("/metadata/name").equals(name))
                .flatMap(map -> map.get("data").propertyStream())
                .forEach(entry -> variables.put(entry.getKey(), entry.getValue().asText()));
        for (JsonNode variable : container().get("env")) {
            JsonNode reference = variable.at("/valueFrom/secretKeyRef");
            String secret =
                    reference.get("name").asText() + "/" + reference.get("key").asText();
            variables.put(variable.get("name").asText(), secrets.get(secret));
        }
        return variables;
    }
}
