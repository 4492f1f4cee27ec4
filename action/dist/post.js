import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{c as o}from"./chunk-JCM6WN7F.js";import{b as t,e as m}from"./chunk-EOBEQOIY.js";import{e as i}from"./chunk-A4OQ5KUL.js";import"./chunk-3RSVQX6T.js";try{let r=o();r&&await(await import("./finish-comment-6X2YHMKS.js")).finishComment(r)}catch(r){t(m.redact(i(r)))}
