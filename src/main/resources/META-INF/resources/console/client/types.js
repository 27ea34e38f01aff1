// The management API's JSON, as far as the console reads it.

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
 */

/**
 * @typedef {object} Token
 * @property {number} id
 * @property {string | null} name
 * @property {string} [apikey] Only in the reply to a creation or rotation.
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
