# List one path for each account that is public. Never list / or /rest: they would expose
# the management surface, which is /admin, /console and /rest/abl.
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
