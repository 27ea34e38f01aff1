// The server's JSON, as far as the console and the portal read it.

/** @typedef {Record<string, string>} Globals */
/** @typedef {{type: string, settings?: Record<string, string>}} ProviderChoice */

/**
 * @typedef {object} Api
 * @property {string} account
 * @property {string} name
 * @property {string | null} title
 * @property {string[]} versions
 * @property {boolean} active
 * @property {ProviderChoice} provider
 * @property {boolean} basicEnabled
 * @property {string | null} realm
 * @property {boolean} urlTokenEnabled
 * @property {number} tokenLifetimeSeconds
 * @property {string | null} tokenPrefix
 * @property {string | null} upstream
 * @property {string | null} gatewayPrefix
 * @property {string[]} corsOrigins
 * @property {string | null} credentialHeader
 * @property {string[]} upstreamHeaderNames
 * @property {Limit[]} limits
 * @property {string | null} publicUrl
 * @property {{enabled: boolean, maxLifetimeSeconds: number, maxPerUser: number}} personalTokens
 */

/**
 * @typedef {object} Token
 * @property {number} id
 * @property {string | null} name
 * @property {string} [apikey] Only in the reply to a creation or rotation, and empty for a token made by its hash.
 * @property {string | null} description
 * @property {string | null} userIdentifier
 * @property {string | null} expiration
 * @property {Globals} globals
 * @property {string[]} roles
 * @property {boolean} active
 * @property {boolean} selfDisable
 * @property {string[]} allowedAddresses
 * @property {Limit[]} limits
 * @property {string | null} hint
 * @property {"admin" | "sign-on" | "basic"} origin
 * @property {string} source
 * @property {boolean} narrowed
 * @property {string} createdAt
 * @property {string | null} lastUsedAt
 */

/**
 * @typedef {object} User
 * @property {string} name
 * @property {string | null} fullName
 * @property {string | null} email
 * @property {boolean} active
 * @property {string[]} roles
 * @property {Globals} globals
 * @property {number | null} tokenLifetimeSeconds
 */

/** @typedef {{resource: string, permissions: string[]}} Grant */
/** @typedef {{name: string, description: string | null, grants: Grant[], limits: Limit[]}} Role */
/** @typedef {{name: string, requests: number, per: string, shared: boolean}} Limit */
/** @typedef {{name: string, requests: number, per: string, remaining: number, resetsAt: string | null}} LimitStatus */
/** @typedef {{name: string, filter: string}} NamedFilter */

/**
 * @typedef {object} Issuer
 * @property {string} name
 * @property {string} issuer
 * @property {string} audience
 * @property {object | null} jwks
 * @property {string | null} jwksUri
 * @property {string | null} caCertificate
 * @property {{claims: Record<string, string>, roles: string[]}[]} rules
 * @property {string} userClaim
 * @property {Globals} globals
 * @property {number} tokenLifetimeSeconds
 * @property {boolean} singleUse
 */

/**
 * @typedef {object} JwtCheck
 * @property {boolean} accepted
 * @property {string[]} problems
 * @property {string | null} userIdentifier
 * @property {string[]} roles
 * @property {object | null} claims
 * @property {{matches: boolean, mismatches: string[]}[]} rules
 */

/** @typedef {{allowed: number, limited: number, refused: number}} Counts */
/** @typedef {{step: "minute" | "hour" | "day", total: Counts, points: (Counts & {at: string})[]}} Usage */
/** @typedef {{token: number | null, name: string | null, user: string | null}} CallerName */
/** @typedef {CallerName & Counts} BusyCaller */
/** @typedef {CallerName & {active: boolean, expiration: string | null, lastUsedAt: string | null, tries: number}} TokenNote */
/** @typedef {CallerName & {limit: string, per: string, requests: number, used: number}} QuotaNote */
/** @typedef {{expiring: TokenNote[], retired: TokenNote[], nearQuota: QuotaNote[], unused: TokenNote[]}} Attention */

/** @typedef {{action: string, kind: string, name: string, fields: string[]}} DefinitionChange */
/** @typedef {{changes: DefinitionChange[], warnings: string[]}} DefinitionReport */

/**
 * @typedef {object} AuditEntry
 * @property {string} at
 * @property {string | null} actor
 * @property {string | null} address
 * @property {string} action
 * @property {string | null} api
 * @property {string | null} target
 * @property {string} outcome
 * @property {string | null} detail
 */

/**
 * @typedef {object} ProviderSetting
 * @property {string} name
 * @property {string} label
 * @property {string} description
 * @property {"text" | "secret" | "number" | "boolean" | "multiline" | "script"} kind
 * @property {boolean} required
 * @property {string | null} defaultValue
 */

/** @typedef {{type: string, description: string, settings: ProviderSetting[], extraSettings: boolean}} Provider */

/** @typedef {{kind: string, name: string, note?: string | null, reason?: string}} ImportLine */

/**
 * @typedef {object} ImportReport
 * @property {boolean} dryRun
 * @property {string} api
 * @property {ImportLine[]} imported
 * @property {ImportLine[]} skipped
 * @property {ImportLine[]} review
 */

/**
 * An item with the ETag it was read with.
 * @template T
 * @typedef {{value: T, etag: string | null}} Stored
 */

/**
 * One page of a list.
 * @template T
 * @typedef {{items: T[], next: string | null}} Batch
 */

export {};
