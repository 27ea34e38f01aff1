# Latchkey with the demo API and a single PostgreSQL pod.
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
