# List these three paths for each account that is public; the last two are for OAuth discovery. Never shorten
# one: / or /rest would expose the management surface, which is /admin, /console and /rest/abl.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: latchkey
spec:
  tls:
    - hosts: [api.example.com]
      secretName: latchkey-tls
  rules:
    - host: api.example.com
      http:
        paths:
          - path: /rest/default
            pathType: Prefix
            backend:
              service:
                name: latchkey
                port:
                  name: http
          - path: /.well-known/oauth-authorization-server/rest/default
            pathType: Prefix
            backend:
              service:
                name: latchkey
                port:
                  name: http
          - path: /.well-known/oauth-protected-resource/rest/default
            pathType: Prefix
            backend:
              service:
                name: latchkey
                port:
                  name: http
