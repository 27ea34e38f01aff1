openapi: 3.0.3
paths:
  /admin/v1/apis/{account}/{api}/issuers:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: listIssuers
      tags: [Issuers]
      summary: List trusted issuers
      description: In order of name.
      parameters:
        - $ref: '#/components/parameters/sysfilter'
        - $ref: '#/components/parameters/sysorder'
        - $ref: '#/components/parameters/pagesize'
        - $ref: '#/components/parameters/after'
      responses:
        '200':
          description: One page
          content: {application/json: {schema: {$ref: '#/components/schemas/IssuerPage'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    post:
      operationId: createIssuer
      tags: [Issuers]
      summary: Create an issuer
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/NewIssuer'}}}
      responses:
        '201':
          description: Created
          headers: {ETag: {$ref: '#/components/headers/ETag'}, Location: {$ref: '#/components/headers/Location'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Issuer'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}/issuers/{name}:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/name'
    get:
      operationId: getIssuer
      tags: [Issuers]
      summary: Read an issuer
      responses:
        '200':
          description: The issuer
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Issuer'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    patch:
      operationId: updateIssuer
      tags: [Issuers]
      summary: Change some fields of an issuer
      description: A change to its issuer, audience, keys, rules or userClaim ends the tokens that it gave.
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/IssuerPatch'}}}
      responses:
        '200':
          description: Changed, and in force on every replica
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Issuer'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '412': {$ref: '#/components/responses/Stale'}
        default: {$ref: '#/components/responses/OtherError'}
    delete:
      operationId: deleteIssuer
      tags: [Issuers]
      summary: Delete an issuer
      description: Ends the tokens that it gave.
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      responses:
        '204':
          description: Deleted, on every replica
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '412': {$ref: '#/components/responses/Stale'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}/issuers/{name}/check:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/name'
    post:
      operationId: checkJwt
      tags: [Issuers]
      summary: Show what an issuer would make of a JWT
      description: It issues no token and uses up no jti.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/JwtToCheck'}}}
      responses:
        '200':
          description: The verdict, and how each rule fares
          content: {application/json: {schema: {$ref: '#/components/schemas/JwtCheck'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
components:
  schemas:
    Issuer:
      type: object
      required: [name, issuer, audience, rules, userClaim, globals, tokenLifetimeSeconds, singleUse]
      properties:
        name: {type: string, description: 'Letters, digits, dots, _ and -. User identifiers start with it.'}
        issuer: {type: string, description: What iss must equal}
        audience: {type: string, description: What aud must hold}
        jwks: {type: object, additionalProperties: true, nullable: true, description: 'Its public keys as a JWK Set, which a patch replaces whole'}
        jwksUri: {type: string, nullable: true, description: 'Where its keys are. Without this and jwks, OpenID discovery finds them.'}
        caCertificate: {type: string, nullable: true, description: PEM certificates to trust for those calls}
        rules: {type: array, items: {$ref: '#/components/schemas/IssuerRule'}}
        userClaim: {type: string, description: The claim that names the user; sub by default}
        globals: {type: object, additionalProperties: {type: string}, description: "A global's name, and the claim that gives its value"}
        tokenLifetimeSeconds: {type: integer, format: int32, description: 900 by default}
        singleUse: {type: boolean, description: Whether each jti works only once; false by default}
    NewIssuer:
      type: object
      required: [name, issuer, audience]
      properties: &writableIssuer
        name: {type: string, description: 'Letters, digits, dots, _ and -. User identifiers start with it.'}
        issuer: {type: string, description: What iss must equal}
        audience: {type: string, description: What aud must hold}
        jwks: {type: object, additionalProperties: true, nullable: true, description: 'Its public keys as a JWK Set, which a patch replaces whole'}
        jwksUri: {type: string, nullable: true, description: 'Where its keys are. Without this and jwks, OpenID discovery finds them.'}
        caCertificate: {type: string, nullable: true, description: PEM certificates to trust for those calls}
        rules: {type: array, items: {$ref: '#/components/schemas/IssuerRule'}, nullable: true}
        userClaim: {type: string, description: The claim that names the user; sub by default}
        globals: {type: object, additionalProperties: {type: string}, nullable: true, description: "A global's name, and the claim that gives its value"}
        tokenLifetimeSeconds: {type: integer, format: int32, description: 900 by default}
        singleUse: {type: boolean, description: Whether each jti works only once; false by default}
      example:
        {name: cluster, issuer: 'https://kubernetes.default.svc.cluster.local', audience: latchkey,
         rules: [{claims: {sub: 'system:serviceaccount:billing:*'}, roles: [Clerk]}]}
    IssuerPatch:
      type: object
      description: A JSON Merge Patch. Absent fields stay, and null resets a field that allows it.
      properties: *writableIssuer
      example: {singleUse: true}
    IssuerPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Issuer'}}
        next: {type: string, nullable: true, description: The URL of the next page; null on the last}
    IssuerRule:
      type: object
      description: A JWT gets the roles of every rule whose claims all match.
      required: [claims, roles]
      properties:
        claims: {type: object, additionalProperties: {type: string}, description: "A claim's name or JSON Pointer, and a value in which * is any text"}
        roles: {type: array, items: {type: string}}
    JwtToCheck:
      type: object
      required: [jwt]
      properties:
        jwt: {type: string}
    JwtCheck:
      type: object
      required: [accepted, problems, roles, rules]
      properties:
        accepted: {type: boolean}
        problems: {type: array, items: {type: string}}
        userIdentifier: {type: string, nullable: true}
        roles: {type: array, items: {type: string}}
        claims: {type: object, additionalProperties: true, nullable: true, description: 'As the JWT has them, believed or not'}
        rules: {type: array, items: {$ref: '#/components/schemas/RuleMatch'}, description: 'One for each rule, in order'}
    RuleMatch:
      type: object
      required: [matches, mismatches]
      properties:
        matches: {type: boolean}
        mismatches: {type: array, items: {type: string}}
