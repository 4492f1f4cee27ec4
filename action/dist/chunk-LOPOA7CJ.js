import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{b as y,c as L,d as b,e as p,h as x,j as w}from"./chunk-WLCZ7GQM.js";import{b as l,c as S}from"./chunk-HP6SA6LB.js";import{c as d,e as m,i as g,j as h,m as u}from"./chunk-ZRYLVROJ.js";var E=12e3,T=500,P=.4,_=[/problem|context/i,/solution|guidance|\bfix/i,/prevention|when to apply/i];async function R(e,s){let a=await w(e,s),o=a.filter(({path:t})=>p(t)),c=a.filter(({path:t})=>!p(t)),r=new Set(o.map(({path:t})=>t));return{critical:o.map(({path:t,body:n})=>S(t,n,E,"critical_patterns")).join(`
`),recall(t){let n=c.length>0?x(c,t).slice(0,s.config.learnings.recall):[],f=n.filter(({score:i})=>i>=P*n[0].score);for(let{learning:i}of f)r.add(i.path);return l("learnings",f.map(({learning:i})=>j(i)).join(`

`),{about:"Problems solved here before, found by keyword. Use those that apply."})},note:()=>r.size>0?g`Learnings used: ${u([...r].map(h))}.`:void 0}}function j(e){let s=e.body.replace(/\r\n?/g,`
`).split(/^(?=## )/m).filter(t=>t.startsWith("## ")),a=_.flatMap(t=>s.find(n=>t.test(n.split(`
`,1)[0]))??[]),o=[...new Set(a)].map(t=>t.slice(3).replace(/\s*\n/,": ")),r=[L(e),b(e)&&`Stale, so check it against the code. ${y(e,"stale_reason")}`,...o.length>0?o:[e.body]].flatMap(t=>t?d(m(t),T):[]).join(`
`);return l("learning",r,{path:e.path})}export{R as a,j as b};
