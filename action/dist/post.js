import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{c as o}from"./chunk-NTNCPLSX.js";import{b as t,e as m}from"./chunk-HBT4SBN7.js";import{d as i}from"./chunk-VMEMDCNS.js";import"./chunk-3RSVQX6T.js";try{let r=o();r&&await(await import("./finish-comment-36RUFUXK.js")).finishComment(r)}catch(r){t(m.redact(i(r)))}
