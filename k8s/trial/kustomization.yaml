# Latchkey with the demo, an API from a file, and a single PostgreSQL pod.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: latchkey
resources:
  - ../base
  - postgres.yaml
images:
  - name: latchkey
    newName: registry.example.com/latchkey
configMapGenerator:
  - name: latchkey
    behavior: merge
    literals:
      - QUARKUS_DATASOURCE_JDBC_URL=jdbc:postgresql://latchkey-db:5432/latchkey
      - LATCHKEY_DEMO=true
      - LATCHKEY_DEFINITIONS=/etc/latchkey/definitions
  - name: latchkey-definitions
    files:
      - orders.yaml
patches:
  - target: {kind: Deployment, name: latchkey}
    patch: |-
      - op: add
        path: /spec/template/spec/volumes/-
        value: {name: definitions, configMap: {name: latchkey-definitions}}
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: {name: definitions, mountPath: /etc/latchkey/definitions, readOnly: true}
