import { LitElement } from "lit";

/** @typedef {import("lit").TemplateResult | string | typeof import("lit").nothing} Content */

/** Renders without a shadow root, so that one set of style sheets applies and labels reach their controls. */
export class View extends LitElement {
  /** @override */
  createRenderRoot() {
    return this;
  }
}
