# The trial's API. Edit it and apply the overlay again: the pods restart, and the first of them applies the change.
account: default
name: orders
title: Orders
# upstream: http://orders.shop:3000
personalTokens: {enabled: true}
roles:
  - name: Partner
    grants: [{resource: "orders/**", permissions: [read]}]
    limits: [{name: daily, requests: 5000, per: day}]
