apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
  - autoscaler.yaml
  - network-policy.yaml
configMapGenerator:
  - name: latchkey
    literals:
      # How long a terminating pod goes on serving while Services and gateways drop it.
      - QUARKUS_SHUTDOWN_DELAY=5s
      # On the read-only root: a pod without a JDBC URL stops, and does not serve from an embedded database of its own.
      - LATCHKEY_DATA_DIR=/no-embedded-database
