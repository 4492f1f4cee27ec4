import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{Y as a}from"./chunk-G47P76TK.js";import"./chunk-C3YUIBLP.js";import"./chunk-3RSVQX6T.js";export{a as oidcFederationProvider};
