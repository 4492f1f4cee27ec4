import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{a as L}from"./chunk-MIQ77O7E.js";import{a as N}from"./chunk-H263OBWR.js";import{c as S,e as h}from"./chunk-ZRYLVROJ.js";import{d as C}from"./chunk-3RSVQX6T.js";var k=C(N(),1);import{posix as P}from"node:path";var O=/^\s*(?:<!--[^]{0,2000}?-->\s*)?---[ \t]*[\r\n]([^]*?)^(?:---|\.\.\.)[ \t]*$/my,U=/^["']?([A-Za-z_][\w-]*)["']?[ \t]*:/m,D=/^["']?(?:stale|superseded|deprecated|obsolete|archived)\b/i,H=200;function v(e,t){O.lastIndex=0;let[n="",o=""]=O.exec(t)??[],[s="",...i]=o.split(U),a=new Map;for(let c=0;c<i.length;c+=2)a.set(i[c].toLowerCase(),i[c+1].trim());return{path:e,text:t,fields:a,body:s.trimStart()+t.slice(n.length)}}function W({fields:e},t){let n=e.get(t)??"";if(!/^["'|>]/.test(n))return h(n);let o=(0,k.parseDocument)(n.replace(/\r\n?/g,`
`),{schema:"failsafe"});return h(o.errors.length===0?String(o.contents):n)}function w({body:e}){let[,t,n]=/^(?:# +(.+)|(\S.*)(?:\r\n?|\n)=+[ \t]*$|```|~~~)/m.exec(e)??[];return t??n??""}function pe(e){let t=W(e,"title")||w(e);return S(h(t||P.parse(e.path).name.replace(/[-_]/g," ")),H)}function M({fields:e,path:t}){return D.test(e.get("status")??"")||t.includes("/_archived/")}function fe(e){return/\/patterns\/(?:[^/]*[-_])?critical[-_]patterns\.md$/i.test(e)}import{posix as te}from"node:path";var G=new Map(`broke:break broken:break built:build caught:catch children:child chose:choose chosen:choose found:find froze:freeze
   frozen:freeze held:hold hid:hide hidden:hide hung:hang indices:index kept:keep lost:lose overridden:override
   overwritten:overwrite overwrote:overwrite ran:run sent:send shown:show threw:throw thrown:throw written:write
   wrote:write failure:fail used:use using:use`.split(/\s+/).map(e=>e.split(":"))),j=/(?:i[sz]ation|ification|ational|ability|ibility|ation|ator|i[sz]er?|ify|ate|ment|ness|ful|ous|ive|ity|able|ible|[ae]nc[ey]|[ae]nt|ly|al|er|or|(?<=[st])ion|ure?)$/,q=e=>e.match(/[aeiouy]+[^aeiouy]/g)?.length??0;function m(e){if(!/^[a-z]{3,40}$/.test(e))return e;let t=e.replace(/(?<=..)ies$/,"y").replace(/(?<=.[^su])(?<!s[i])s$/,""),n=K(G.get(t)??t);for(let o=T(n);o!==n;o=T(n))n=o;return n.replace(/(?<=...)e$/,"").replace(/(?<=.[^aeiou])y$/,"i").replace(/(?<=..)([^aeiou])\1$/,"$1")}function K(e){let t=e.replace(/ied$/,"y").replace(/(?:(?<!e)ed|ing)$/,"");return t===e||t.length<3||!/[aeiouy]/.test(t)?e:/(?:at|i[sz]|ur|bl|iv|nc)$/.test(t)?`${t}e`:t}function T(e){let t=e.replace(j,"");if(q(t)>1)return t;let n=e.replace(/at(?:ion|or)$/,"ate").replace(/(?:er|ly|ness)$/,"");return n.length>=4?n:e}var Y=/[0-9A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u1fff\u3040-\ud7ff]+/g,Z=new RegExp("\\p{Lu}{2,}s?(?!\\p{Ll})|\\p{Lu}?[\\p{Ll}\\p{Lo}\\p{Lm}\\p{M}]+|\\p{Lu}|\\p{N}+","gu"),B=/[\u0e00-\u0e7f\u3040-\ud7ff]/,V=new Set(`a about after again all also am an and any anything are aren as at be because been before being both but by can
   cannot could couldn d did didn do does doesn doing don each even ever for from get gets getting got had has hasn
   have having he her here him his how i if in into is isn it its just like ll m may me might more most much must my no
   nor not now of on one only onto or other our ours out own re really s she should so some something still such t than
   that the their them then there these they this those though through to too until up us ve very want wants was wasn
   we were what when where whether which while who whom whose why will with won would yet you your`.split(/\s+/));function b(e){return e.match(Y)??[]}var X=new Int8Array(65536);function _(e){return(X[e]||=b(String.fromCharCode(e)).length>0?1:-1)>0}function g(e){let t=[e,...e.match(Z)??[]].flatMap(J).map(E);return[...new Set(t.filter(n=>!V.has(n)).map(m))]}function $(e){return e.slice(1).map((t,n)=>m(E(`${e[n]}${t}`)))}function E(e){return e.normalize("NFKD").replace(/[\u0300-\u036f]/g,"").toLowerCase()}function J(e){return e.length<2||!B.test(e)?[e]:Array.from({length:e.length-1},(t,n)=>e.slice(n,n+2))}var A=1073741823,Q=16777619,d=class{#e;#t=new Map;constructor(t){this.#e=new Map(t.map((n,o)=>[n,o]))}tally(t,n,o){for(let s=0;s<t.length;s+=1){let i=s,a=0,c=0;for(;s<t.length;s+=1){let r=t.charCodeAt(s);if(!_(r))break;a=Math.imul(a,131)+r&A,c=Math.imul(c^r,Q)&A}if(s===i)continue;let l=this.#t.get(a);l?.check!==c&&this.#t.set(a,l={check:c,terms:this.#n(t.slice(i,s))});for(let r of l.terms)n[r]+=o}}#n(t){return g(t).flatMap(n=>this.#e.get(n)??[])}};var ee=`
  slow sluggish lag latency performance speed
  crash exception throw panic
  hang freeze stuck stall deadlock timeout
  flaky intermittent race nondeterministic
  duplicate twice double repeat idempotent
  delete remove erase wipe destroy
  overwrite clobber replace
  missing absent lost disappear vanish
  empty blank
  null nil undefined
  stale outdated obsolete
  wrong incorrect invalid mismatch
  truncate cut
  save persist store
  login signin auth authentication
  permission authorization forbidden
  secret credential password token
  database db sql
  config configuration setting
  env environment
  dependency package library
  upgrade update bump
  deploy release publish ship
  folder directory dir
  repo repository
  doc documentation readme
  link symlink
  whitespace space
  newline crlf
  regex regexp
  memory oom heap leak
  throttle 429 quota
  concurrent parallel simultaneous
  mobile phone responsive
  style css
  color colour palette
  locale language i18n
  accessibility a11y
  email mail
  picture image photo
  large big huge
  ci pipeline
  js javascript
  ts typescript
  postgres postgresql
  k8s kubernetes
`.trim().split(`
`).map(e=>e.trim().split(" ").map(m));function x(e){return ee.filter(t=>t.includes(e)).flatMap(t=>t.filter(n=>n!==e))}var R=2,I=.75,ne=.5,re=.5,oe=200,F=["tags","module","symptoms","symptom","applies_when","keywords"],se=["title","date","severity","status","stale_reason","stale_date",...F],ie=[{weight:5,textOf:e=>`${e.fields.get("title")??w(e)} ${te.parse(e.path).name}`},{weight:4,textOf:({fields:e})=>F.map(t=>e.get(t)).join(" ")},{weight:2,textOf:({fields:e})=>[...e].map(([t,n])=>se.includes(t)?"":n).join(" ")},{weight:1,textOf:({body:e})=>e}];function Me(e,t){let n=b(t),o=[...new Set([...n.flatMap(g),...$(n)])].slice(0,oe),s=[...new Set([...o,...o.flatMap(x)])],i=ae(e,s),a=s.map((r,u)=>{let f=i.filter(p=>p[u]>0).length;return Math.log(1+(e.length-f+.5)/(f+.5))}),c=o.map((r,u)=>({own:u,synonyms:x(r).map(f=>s.indexOf(f))})),l=r=>{let u=p=>a[p]*r[p]/(R+r[p]),f=c.map(({own:p,synonyms:y})=>Math.max(u(p),...y.map(z=>ne*u(z))));return(R+1)*f.reduce((p,y)=>p+y,0)};return e.map((r,u)=>({learning:r,score:l(i[u])*(M(r)?re:1)})).filter(({score:r})=>r>0).sort((r,u)=>u.score-r.score)}function ae(e,t){let n=e.map(()=>new Float64Array(t.length)),o=new d(t);for(let{weight:s,textOf:i}of ie){let a=e.map(l=>i(l).trim()),c=a.reduce((l,r)=>l+r.length,0)/a.filter(Boolean).length;a.forEach((l,r)=>{let u=s/(1-I+I*l.length/c);o.tally(l,n[r],u)})}return n}function ce(e){return/\.(?:md|markdown)$/i.test(e)}async function Ee(e,{config:t,scope:n}){let o=`${t.learnings.folder}/`,s=e.paths().filter(i=>i.startsWith(o)&&ce(i)&&!n.hidden(i));return[...await L(e,s)].map(([i,a])=>v(i,a))}export{v as a,W as b,pe as c,M as d,fe as e,b as f,g,Me as h,ce as i,Ee as j};
