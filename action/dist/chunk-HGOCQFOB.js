import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{A as u,m as l}from"./chunk-A3QMQPRK.js";import{e as w}from"./chunk-H263OBWR.js";import{a}from"./chunk-A4OQ5KUL.js";import{isUtf8 as b}from"node:buffer";var p="\uFEFF";function T(e,i){let s=async(n,t)=>{let r=w(n),o=await i(r,t);if(o)throw new a(o);return r};return[{name:"edit_file",description:"Replace `old` with `new` in a file. `old` must match exactly once, without line numbers.",input:u({path:l(),old:l().min(1),new:l()}),run:async n=>{let t=await s(n.path,"write"),r=await e.bytes(t);if(!r)throw new a(`There is no file ${t} to edit. write_file makes a new one.`);let o=g(t,r);return e.write(t,o.encode(z(o.text,n.old,n.new))),`Edited ${t}.`}},{name:"write_file",description:"Create a file, or replace all of it.",input:u({path:l(),content:l()}),run:async n=>{let t=await s(n.path,"write"),r=await e.bytes(t),o=r&&g(t,r),{content:c}=n;return o?e.write(t,o.encode(x(o.text,c))):e.write(t,c.includes(`\r
`)?await e.repo.asStored(t,c):c),`Wrote ${t}.`}},{name:"delete_file",description:"Delete a file.",input:u({path:l()}),run:async n=>{let t=await s(n.path,"delete");return e.remove(t),`Deleted ${t}.`}}]}function g(e,i){let s=i[0]===255&&i[1]===254;if(!s&&i.includes(0))throw new a(`${e} is a binary file, and cannot be changed.`);let n=s?"utf16le":b(i)?"utf8":"latin1";return{text:i.toString(n),encode:t=>{if(n==="latin1"&&/[\u0100-\uffff]/.test(t))throw new a(`${e} is in a one-byte encoding that cannot hold your text. Use ASCII or escapes.`);return Buffer.from(t,n)}}}var f=(e,i)=>e.replace(/\r?\n/g,i);function x(e,i){let s=e.split(`
`).length-1,n=e.split(`\r
`).length-1,t=f(i.replace(/^\uFEFF/,""),n*2>s?`\r
`:`
`);return e.startsWith(p)?p+t:t}function z(e,i,s){let[n,t]=[f(e,`
`),f(i,`
`)];if(t===f(s,`
`))throw new a("`old` and `new` are the same.");let r=n.indexOf(t);if(r<0)throw new a("`old` is not in the file. Read the file, and copy the text with its indentation.");if(n.includes(t,r+1)){let d=Math.max(2,n.split(t).length-1);throw new a(`\`old\` matches ${d} places. Add neighbouring lines until it matches one.`)}let o=(d,y)=>{for(let h=y;h>0;h--)d+=e.startsWith(`\r
`,d)?2:1;return d},c=o(0,r),m=/\r?\n/.exec(e.slice(c))?.[0]??/\r?\n/.exec(e)?.[0]??`
`;return e.slice(0,c)+f(s,m)+e.slice(o(c,t.length))}export{T as a};
