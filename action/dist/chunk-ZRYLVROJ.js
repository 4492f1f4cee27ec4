import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{g as i,h as s}from"./chunk-A4OQ5KUL.js";var g=(n,e)=>(n.charCodeAt(e)&64512)===56320;function f(n,e){return n.slice(0,Math.max(0,g(n,e)?e-1:e))}function m(n,e){let t=n.length-e;return t<=0?n:n.slice(g(n,t)?t+1:t)}function M(n,e){return n.length<=e?n:`${f(n,e-1)}\u2026`}function y(n,e){if(n.length<=e)return n;let t=f(n,Math.ceil(e/2)),r=m(n,Math.floor(e/2));return`${t}
[${n.length-t.length-r.length} characters left out]
${r}`}function a(n){return n.replace(/\s+/g," ").trim()}var o=class{constructor(e){this.source=e}source};function h(n){return s(a(i(n))).replace(/[\\`*[\]|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu,"\\$&").replace(/&(?=#?\w+;)/g,"&amp;").replaceAll("<","&lt;").replace(/^[#>+=-]/,"\\$&").replace(/^(\d+)([.)])(?= |$)/,"$1\\$2")}function c(n){return n instanceof o?n.source:h(String(n))}function k(n,...e){return new o(n.reduce((t,r,l)=>t+c(e[l-1]??"")+r))}function $(n,e){return"`".repeat((n.match(/`+/g)??[]).reduce((t,r)=>Math.max(t,r.length+1),e))}function A(n){let e=s(a(i(n)))||" ",t=$(e,1),r=/^`|`$/.test(e)?" ":"";return new o(`${t}${r}${e}${r}${t}`)}function j(n,e=""){let t=s(i(n)).trimEnd(),r=$(t,3);return new o(`${r}${e}
${t}
${r}`)}function L(n,e){if(!e||!/^https?:\/\//i.test(e))return new o(c(n));let t=e.replace(/[\s()<>\\|`]/g,r=>({"(":"%28",")":"%29"})[r]??encodeURIComponent(r));return new o(`[${c(n)}](${t})`)}function w(n,e=", "){let t=n.filter(r=>r!==void 0&&r!==!1).map(c);return new o(t.filter(Boolean).join(e))}function p(...n){return w(n,`

`)}function O(n){return new o(n.map(e=>`- ${c(e).replace(/\n(?=.)/g,`
  `)}`).join(`
`))}function S(n,e){let t=u=>c(u).replaceAll(`
`,"<br>").replace(/\\[^]|\|/g,d=>d==="|"?"\\|":d),r=u=>`| ${u.map(t).join(" | ")} |`,l=`|${" --- |".repeat(n.length)}`;return new o(e.length?[r(n),l,...e.map(r)].join(`
`):"")}function C(n,e){let t=s(a(i(n))).replace(/[&<>]/g,r=>`&#${r.charCodeAt(0)};`);return new o(`<details><summary>${t}</summary>

${c(e)}

</details>`)}function N(n,e,t=10){if(n.length<=t+1)return e(n);let r=n.slice(t);return p(e(n.slice(0,t)),C(`${r.length} more`,e(r)))}function R(n,...e){let t=p(...e);return t.source?p(k`### ${n}`,t):t}export{f as a,m as b,M as c,y as d,a as e,o as f,h as g,c as h,k as i,A as j,j as k,L as l,w as m,p as n,O as o,S as p,C as q,N as r,R as s};
