# Guards /api/ with Latchkey's API default/orders, whose gatewayPrefix is /api.
# Apply it with latchkey-routes.yaml, after istio-mesh.yaml. It has not been run in a cluster.
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: orders
  namespace: orders
spec:
  parentRefs: [{ name: api }]
  rules:
    - matches: [{ path: { type: PathPrefix, value: /api } }]
      backendRefs: [{ name: orders, port: 3000 }]
      # No limit on a whole reply, which would cut streams.
      timeouts: { request: 0s }
      filters:
        # The credential, and headers from which a back end might take another path or address.
        # If the API has a credentialHeader, name it in place of the first two.
        - type: RequestHeaderModifier
          requestHeaderModifier:
            remove: [Authorization, X-API-Key, X-Original-URL, X-Rewrite-URL, X-Forwarded-Prefix, X-Real-IP, Forwarded]
        # The check's CORS headers are added to the reply, and browsers refuse two origins.
        - type: ResponseHeaderModifier
          responseHeaderModifier:
            remove: [Access-Control-Allow-Origin, Access-Control-Allow-Credentials, Access-Control-Expose-Headers]
---
# Covers the whole Gateway, so that no spelling of a host or path escapes the check. Give the API a Gateway of its own.
apiVersion: security.istio.io/v1
kind: AuthorizationPolicy
metadata:
  name: orders
  namespace: orders
spec:
  targetRefs: [{ group: gateway.networking.k8s.io, kind: Gateway, name: api }]
  action: CUSTOM
  provider: { name: latchkey-orders }
  rules:
    - to:
        - operation:
            # Exactly what latchkey-routes.yaml sends to Latchkey. With /api/@keys*, /api/@keysmith would pass unchecked.
            notPaths:
              - /api/@authentication
              - /api/@authentication/*
              - /api/@login_info
              - /api/@login_info/*
              - /api/@heartbeat
              - /api/@heartbeat/*
              - /api/@license
              - /api/@license/*
              - /api/@whoami
              - /api/@whoami/*
              - /api/@introspect
              - /api/@introspect/*
              - /api/@revoke
              - /api/@revoke/*
              - /api/@token
              - /api/@token/*
              - /api/@keys
              - /api/@keys/*
              - /api/@usage
              - /api/@usage/*
              - /api/@portal
              - /api/@portal/*
              - /api/@latchkey
              - /api/@latchkey/*
              - /.well-known/oauth-authorization-server/api
              - /.well-known/oauth-authorization-server/api/*
              - /.well-known/oauth-protected-resource/api
              - /.well-known/oauth-protected-resource/api/*
