import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{e as t,f as r,j as s,m as i}from"./chunk-ZRYLVROJ.js";function a(o){let c=t(o).split(/( ?)`([^`]+)`( ?)/).map((n,e)=>[n,new r(n),e%4===2&&s(n),new r(n)][e%4]);return i(c,"")}function l(o){return`${o.source.replaceAll("\u2060","")}
`}export{a,l as b};
