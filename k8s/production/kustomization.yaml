# Latchkey on a CloudNativePG cluster, behind an Ingress.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: latchkey
resources:
  - ../base
  - database.yaml
  - ingress.yaml
patches:
  - path: database-ca.yaml
images:
  - name: latchkey
    newName: registry.example.com/latchkey
configMapGenerator:
  - name: latchkey
    behavior: merge
    literals:
      - QUARKUS_DATASOURCE_JDBC_URL=jdbc:postgresql://latchkey-db-rw:5432/latchkey?sslmode=verify-full&sslrootcert=/etc/latchkey/database/ca.crt
      # A replica that is left on an old primary stops answering from memory.
      - LATCHKEY_CONFIRM_PRIMARY=true
      # Replace this documentation range with the addresses of your ingress controller's pods.
      - LATCHKEY_TRUSTED_PROXIES=192.0.2.0/24
