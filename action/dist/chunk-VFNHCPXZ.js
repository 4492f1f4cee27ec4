import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{posix as p}from"node:path";function c(e){let o=new Set(e.paths().map(t=>t.toLowerCase()));return(t,a)=>{let{dir:n,name:f,ext:i}=p.parse(a),r=a;for(let s=2;o.has(r.toLowerCase());s+=1)r=`${n}/${f}-${s}${i}`;return o.add(r.toLowerCase()),e.move(t,r),r}}export{c as a};
