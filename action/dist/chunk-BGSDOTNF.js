import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
function r(t,n){let o=3e4;return t.slice(0,n).filter(e=>(o-=e.length+1)>=0)}export{r as a};
