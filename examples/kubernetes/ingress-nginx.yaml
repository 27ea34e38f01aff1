# Guards /api/ with Latchkey's API default/orders, whose gatewayPrefix is /api.
# For ingress-nginx 1.15. It has not been run in a cluster.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: orders
  namespace: orders
  annotations:
    # Never add auth-cache-key: a cached answer outlives a revocation.
    nginx.ingress.kubernetes.io/auth-url: http://latchkey.latchkey.svc.cluster.local:8080/auth/default/orders/nginx
    # Makes the controller set X-Original-URI. Without it, a client's copy reaches the check.
    nginx.ingress.kubernetes.io/auth-method: GET
    nginx.ingress.kubernetes.io/auth-proxy-set-headers: orders/latchkey-check
    # The check returns the first four. It returns none of the others, so the back end does not get the client's.
    # If the API has a credentialHeader, name it in place of Authorization and X-API-Key.
    nginx.ingress.kubernetes.io/auth-response-headers: >-
      X-Auth-User, X-Auth-Roles, X-Auth-Token-Id, X-Auth-Globals,
      Authorization, X-API-Key, X-Original-URL, X-Rewrite-URL, X-Forwarded-Prefix, Forwarded
    # Room for the identity headers.
    nginx.ingress.kubernetes.io/proxy-buffer-size: 32k
    # Stops every upgrade, as one to h2c would carry later requests past the check.
    # Remove it if you need WebSockets and the back end upgrades to nothing else.
    nginx.ingress.kubernetes.io/connection-proxy-header: keep-alive
spec:
  ingressClassName: nginx
  rules:
    - host: api.example.com
      http:
        paths:
          - path: /api/
            pathType: Prefix
            backend:
              service: { name: orders, port: { number: 3000 } }
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: latchkey-check
  namespace: orders
data:
  # nginx leaves this one header out of the check.
  Upgrade: $http_upgrade
---
# Latchkey's own endpoints. Any other @ name is the back end's.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: orders-latchkey
  namespace: latchkey
  annotations:
    nginx.ingress.kubernetes.io/use-regex: "true"
    nginx.ingress.kubernetes.io/rewrite-target: /rest/default/orders/v1/$1
spec:
  ingressClassName: nginx
  rules:
    - host: api.example.com
      http:
        paths:
          - path: /api/(@(authentication|login_info|heartbeat|license|whoami|introspect|revoke|token|keys|usage|portal|latchkey)(/.*)?)$
            pathType: ImplementationSpecific
            backend:
              service: { name: latchkey, port: { name: http } }
---
# OAuth discovery, for this API alone. Set the API's publicUrl, from which clients learn where to sign on.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: orders-latchkey-metadata
  namespace: latchkey
  annotations:
    nginx.ingress.kubernetes.io/use-regex: "true"
    nginx.ingress.kubernetes.io/rewrite-target: /.well-known/$1/rest/default/orders/v1$2
spec:
  ingressClassName: nginx
  rules:
    - host: api.example.com
      http:
        paths:
          - path: /[.]well-known/(oauth-authorization-server|oauth-protected-resource)/api(/.*)?$
            pathType: ImplementationSpecific
            backend:
              service: { name: latchkey, port: { name: http } }
