# Sends Latchkey's own endpoints to Latchkey, unchecked. Any other @ name is the back end's.
# Apply it with envoy-gateway.yaml, istio.yaml or gateway-api.yaml. It has not been run in a cluster.
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: orders-latchkey
  namespace: orders
spec:
  parentRefs: [{ name: api }]
  # A rule that replaces a prefix may have only one match.
  rules:
    - matches: [{ path: { type: PathPrefix, value: /api/@authentication } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@authentication } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@login_info } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@login_info } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@heartbeat } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@heartbeat } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@license } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@license } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@whoami } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@whoami } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@introspect } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@introspect } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@revoke } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@revoke } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@token } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@token } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@keys } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@keys } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@usage } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@usage } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@portal } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@portal } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /api/@latchkey } }]
      filters:
        - type: URLRewrite
          urlRewrite: { path: { type: ReplacePrefixMatch, replacePrefixMatch: /rest/default/orders/v1/@latchkey } }
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    # OAuth discovery, for this API alone. Set the API's publicUrl, from which clients learn where to sign on.
    - matches: [{ path: { type: PathPrefix, value: /.well-known/oauth-authorization-server/api } }]
      filters:
        - type: URLRewrite
          urlRewrite:
            path:
              type: ReplacePrefixMatch
              replacePrefixMatch: /.well-known/oauth-authorization-server/rest/default/orders/v1
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
    - matches: [{ path: { type: PathPrefix, value: /.well-known/oauth-protected-resource/api } }]
      filters:
        - type: URLRewrite
          urlRewrite:
            path:
              type: ReplacePrefixMatch
              replacePrefixMatch: /.well-known/oauth-protected-resource/rest/default/orders/v1
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
---
apiVersion: gateway.networking.k8s.io/v1beta1
kind: ReferenceGrant
metadata:
  name: orders
  namespace: latchkey
spec:
  from:
    - { group: gateway.networking.k8s.io, kind: HTTPRoute, namespace: orders }
    # Only Envoy Gateway needs this one.
    - { group: gateway.envoyproxy.io, kind: SecurityPolicy, namespace: orders }
  to:
    - { group: "", kind: Service, name: latchkey }
