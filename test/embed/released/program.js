// Written by Schwa. Change the Scheme source instead.
"use strict";var host=(()=>{var __defProp=Object.defineProperty;var __getOwnPropDesc=Object.getOwnPropertyDescriptor;var __getOwnPropNames=Object.getOwnPropertyNames;var __hasOwnProp=Object.prototype.hasOwnProperty;var __export=(target,all)=>{for(var name in all)__defProp(target,name,{get:all[name],enumerable:!0})},
__copyProps=(to,from,except,desc)=>{if(from&&typeof from=="object"||typeof from=="function")for(let key of __getOwnPropNames(
from))!__hasOwnProp.call(to,key)&&key!==except&&__defProp(to,key,{get:()=>from[key],enumerable:!(desc=
__getOwnPropDesc(from,key))||desc.enumerable});return to};var __toCommonJS=mod=>__copyProps(__defProp({},"__esModule",{value:!0}),mod);var index_exports={};__export(index_exports,{ModuleError:()=>ModuleError,SchemeError:()=>SchemeError,
SchemeValue:()=>SchemeValue,SystemError:()=>SystemError,instantiate:()=>instantiate,memoryFolder:()=>memoryFolder,
run:()=>run});var ENTER_EXPORT="schwa_enter",PROBE_EXPORT="schwa_probe";var Field={ROOM:0,KIND:1,SUBJECT:2,DROPPED_COUNT:3,VALUE_COUNT:4,END:5},Message={RETURN:0,CALL:1,THROW:2,
FULFILL:3,REJECT:4,GROW:5,COLLECT:6,RAISE:7,ESCAPE:8,AWAIT:9,GLOBAL:10,GET:11,SET:12,DELETE:13,INVOKE:14,
NEW:15,OBJECT:16,TYPEOF:17,INSTANCE_OF:18},Token={FALSE:0,TRUE:1,UNDEFINED:2,NULL:3,FLOAT:4,POSITIVE:5,
NEGATIVE:6,STRING:7,BYTES:8,ARRAY:9,SAME_ARRAY:10,SCHEME_VALUE:11,SCHEME_PROCEDURE:12,JS_VALUE:13,JS_FUNCTION:14,
VIEW:15},ELEMENT_TYPES=["Int8Array","Uint8Array","Int16Array","Uint16Array","Int32Array","Uint32Arra\
y","BigInt64Array","BigUint64Array","Float32Array","Float64Array"];var SchemeError=class extends Error{name="SchemeError";payload;irritants;backtrace;constructor(message,options={}){
super(message,options),this.payload=options.payload,this.irritants=options.irritants??[],this.backtrace=
options.backtrace??""}};var ERRNO={EACCES:2,EBADF:8,EBUSY:10,EDQUOT:19,EEXIST:20,EFAULT:21,EFBIG:22,EILSEQ:25,EINVAL:28,EIO:29,
EISDIR:31,ELOOP:32,EMFILE:33,ENAMETOOLONG:37,ENFILE:41,ENOENT:44,ENOSPC:51,ENOTDIR:54,ENXIO:60,EPERM:63,
EPIPE:64,EROFS:69,ENOTCAPABLE:76},SystemError=class extends Error{code;name="SystemError";constructor(code){
super(code),this.code=code}};var WASI_MODULE="wasi_snapshot_preview1",FILE_TYPES={other:0,terminal:2,directory:3,file:4,symlink:7},
RIGHTS={read:1n<<1n,write:1n<<6n,all:(1n<<30n)-1n},OPEN_FLAGS={create:1,directory:2,exclusive:4,truncate:8},
APPEND_FLAG=1,FOLLOW_FLAG=1,CLOCKS={realtime:0,count:4},IOVEC_BYTES=8,FDSTAT_BYTES=24,PRESTAT_BYTES=8,
FILESTAT_BYTES=64,RANDOM_CHUNK=65536,Exit=class extends Error{status;constructor(status){super(`exit\
 ${status}`),this.status=status}},encode=text=>new TextEncoder().encode(text),Wasi=class{system;memory;descriptors;constructor(system){
this.system=system;let preopens=system.folders.map(([name,folder])=>({name:encode(name),folder}));this.
descriptors=[...system.stdio,...preopens]}imports(){let argv=()=>this.system.argv,environment=()=>Object.
entries(this.system.env).flatMap(([name,value])=>value===void 0?[]:`${name}=${value}`);return{args_sizes_get:call(
(count,size)=>this.measureStrings(argv(),count,size)),args_get:call((pointers,text)=>this.storeStrings(
argv(),pointers,text)),environ_sizes_get:call((count,size)=>this.measureStrings(environment(),count,
size)),environ_get:call((pointers,text)=>this.storeStrings(environment(),pointers,text)),clock_time_get:call(
this.readClock.bind(this)),random_get:call(this.randomize.bind(this)),fd_read:call(this.read.bind(this)),
fd_write:call(this.write.bind(this)),fd_close:call(this.close.bind(this)),fd_fdstat_get:call(this.describe.
bind(this)),fd_prestat_get:call(this.describePreopen.bind(this)),fd_prestat_dir_name:call(this.namePreopen.
bind(this)),path_open:call(this.open.bind(this)),path_filestat_get:call(this.status.bind(this)),path_unlink_file:call(
this.unlink.bind(this)),proc_exit:status=>{throw new Exit(status)}}}closeAll(){for(let fd=0;fd<this.
descriptors.length;fd++)call(()=>this.close(fd))()}bytes(address,length){let buffer=this.memory?.buffer;
if(buffer===void 0||address+length>buffer.byteLength)throw new SystemError("EFAULT");return new Uint8Array(
buffer,address,length)}view(address,length){return new DataView(this.bytes(address,length).buffer,address,
length)}storeWord(address,value){this.view(address,4).setUint32(0,value,!0)}clearedView(address,length){
return this.bytes(address,length).fill(0),this.view(address,length)}path(address,length){let bytes=this.
bytes(address,length);if(length===0)throw new SystemError("ENOENT");if(bytes.includes(0))throw new SystemError(
"EINVAL");try{return new TextDecoder("utf-8",{fatal:!0,ignoreBOM:!0}).decode(bytes)}catch{throw new SystemError(
"EILSEQ")}}descriptor(fd){let descriptor=this.descriptors.at(fd);if(descriptor===void 0)throw new SystemError(
"EBADF");return descriptor}stream(fd){let descriptor=this.descriptor(fd);if("folder"in descriptor)throw new SystemError(
"EISDIR");return descriptor}preopen(fd){let descriptor=this.descriptor(fd);if(!("folder"in descriptor))
throw new SystemError("EBADF");return descriptor}measureStrings(strings,countOut,sizeOut){let size=strings.
reduce((sum,text)=>sum+encode(text).length+1,0);this.storeWord(countOut,strings.length),this.storeWord(
sizeOut,size)}storeStrings(strings,pointers,address){strings.forEach((text,i)=>{let bytes=encode(`${text}\
\0`);this.storeWord(pointers+4*i,address),this.bytes(address,bytes.length).set(bytes),address+=bytes.
length})}readClock(clock,_precision,timeOut){if(clock>=CLOCKS.count)throw new SystemError("EINVAL");
let nanoseconds=clock===CLOCKS.realtime?BigInt(Date.now())*1000000n:BigInt(Math.round(performance.now()*
1e6));this.view(timeOut,8).setBigUint64(0,nanoseconds,!0)}randomize(address,length){let bytes=this.bytes(
address,length);for(let i=0;i<length;i+=RANDOM_CHUNK)crypto.getRandomValues(bytes.subarray(i,i+RANDOM_CHUNK))}buffers(iovecs,count){
let view=this.view(iovecs,count*IOVEC_BYTES),buffers=[];for(let at=0;at<view.byteLength;at+=IOVEC_BYTES){
let length=view.getUint32(at+4,!0);length>0&&buffers.push(this.bytes(view.getUint32(at,!0),length))}
return buffers}read(fd,iovecs,count,countOut){let stream=this.stream(fd);if(stream.read===void 0)throw new SystemError(
"EBADF");let buffer=this.buffers(iovecs,count).at(0);this.storeWord(countOut,buffer===void 0?0:stream.
read(buffer))}write(fd,iovecs,count,countOut){let stream=this.stream(fd);if(stream.write===void 0)throw new SystemError(
"EBADF");let total=0;for(let buffer of this.buffers(iovecs,count)){let written=stream.write(buffer);
if(total+=written,written<buffer.length)break}this.storeWord(countOut,total)}close(fd){let descriptor=this.
descriptor(fd);this.descriptors[fd]=void 0,"folder"in descriptor||descriptor.close?.()}describe(fd,fdstatOut){
let descriptor=this.descriptor(fd),fdstat=this.clearedView(fdstatOut,FDSTAT_BYTES);"folder"in descriptor?
(fdstat.setUint8(0,FILE_TYPES.directory),fdstat.setBigUint64(8,RIGHTS.all,!0),fdstat.setBigUint64(16,
RIGHTS.all,!0)):(fdstat.setUint8(0,FILE_TYPES[descriptor.type()]),fdstat.setBigUint64(8,(descriptor.
read?RIGHTS.read:0n)|(descriptor.write?RIGHTS.write:0n),!0))}describePreopen(fd,prestatOut){let{name}=this.
preopen(fd);this.clearedView(prestatOut,PRESTAT_BYTES).setUint32(4,name.length,!0)}namePreopen(fd,address,length){
let{name}=this.preopen(fd);if(length<name.length)throw new SystemError("ENAMETOOLONG");this.bytes(address,
name.length).set(name)}open(fd,lookupFlags,path,pathLength,openFlags,rights,_inheritedRights,fdFlags,fdOut){
let{folder}=this.preopen(fd),result=this.view(fdOut,4);if((openFlags&OPEN_FLAGS.directory)!==0)throw new SystemError(
"ENOTCAPABLE");let stream=folder.open(this.path(path,pathLength),{read:(rights&RIGHTS.read)!==0n,write:(rights&
RIGHTS.write)!==0n,create:(openFlags&OPEN_FLAGS.create)!==0,exclusive:(openFlags&OPEN_FLAGS.exclusive)!==
0,truncate:(openFlags&OPEN_FLAGS.truncate)!==0,append:(fdFlags&APPEND_FLAG)!==0,follow:(lookupFlags&
FOLLOW_FLAG)!==0}),vacant=this.descriptors.indexOf(void 0,this.system.stdio.length),opened=vacant<0?
this.descriptors.length:vacant;this.descriptors[opened]=stream,result.setUint32(0,opened,!0)}status(fd,lookupFlags,path,pathLength,filestatOut){
let follow=(lookupFlags&FOLLOW_FLAG)!==0,{device,inode,type,links,size,accessed,modified,changed}=this.
preopen(fd).folder.status(this.path(path,pathLength),follow),filestat=this.view(filestatOut,FILESTAT_BYTES);
[device,inode,BigInt(FILE_TYPES[type]),links,size,accessed,modified,changed].forEach((field,i)=>filestat.
setBigUint64(8*i,field,!0))}unlink(fd,path,pathLength){this.preopen(fd).folder.unlink(this.path(path,
pathLength))}};function call(body){return(...args)=>{try{return body(...args.map(arg=>typeof arg=="n\
umber"?arg>>>0:arg)),0}catch(error){if(error instanceof SystemError)return ERRNO[error.code];throw error}}}var Gate=class{stopped;closures=0;get isOpen(){return this.stopped===void 0&&this.closures===0}check(){
if(this.stopped!==void 0)throw this.stopped;if(this.closures>0)throw new SchemeError("cannot call Sc\
heme from its own streams or folders, or from a getter of an array on its way there")}stop(cause){this.
stopped??=cause instanceof Exit?cause:new SchemeError("this instance stopped at an earlier exception",
{cause})}shut(action){this.closures++;try{return action()}finally{this.closures--}}};var SchemeValue=class{[Symbol.toStringTag]="SchemeValue"},JsValues=class{values=[];numbers=new Map;vacant=[];fresh=[];numberOf(value){
let number=this.numbers.get(value);return number===void 0&&(number=this.vacant.pop()??this.values.length,
this.values[number]=value,this.numbers.set(value,number),this.fresh.push(number)),number}at(number){
return this.values[number]}drop(number){this.numbers.delete(this.values[number]),this.values[number]=
void 0,this.vacant.push(number)}endMessage(sent){for(;this.fresh.length>0;){let number=this.fresh.pop();
sent||this.drop(number)}}},SchemeValues=class{dropped=[];handles=[];numbers=new WeakMap;handleRegistry=new FinalizationRegistry(
number=>{this.handles[number]===void 0||this.handles[number].deref()!==void 0||(this.handles[number]=
void 0,this.dropped.push(number))});waitRegistry=new FinalizationRegistry(number=>this.dropped.push(
number));numberOf(handle){return this.numbers.get(handle)}handleOf(number,make){let handle=this.handles[number]?.
deref();return handle===void 0&&(handle=make(number),this.handles[number]=new WeakRef(handle),this.numbers.
set(handle,number),this.handleRegistry.register(handle,number)),handle}watch(number){let settled=()=>{
this.waitRegistry.unregister(settled)};return this.waitRegistry.register(settled,number,settled),settled}};var WORD_BYTES=Int32Array.BYTES_PER_ELEMENT,{ROOM,KIND,SUBJECT,DROPPED_COUNT,VALUE_COUNT,END}=Field,
POINTER_INDEX=8/WORD_BYTES,FLOAT=new Float64Array(1),FLOAT_WORDS=new Int32Array(FLOAT.buffer),isSmall=value=>typeof value==
"number"&&value<<1>>1===value,Mailbox=class{memory;words=new Int32Array;start=0;lent=!1;constructor(memory){
this.memory=memory}locate(){this.words.length===0&&(this.words=new Int32Array(this.memory.buffer)),this.
start=this.words[POINTER_INDEX]>>>2}get room(){return this.words[this.start+ROOM]>>1}get kind(){return this.
words[this.start+KIND]>>1}get subject(){return this.words[this.start+SUBJECT]>>1}get droppedCount(){
return this.words[this.start+DROPPED_COUNT]>>1}get valueCount(){return this.words[this.start+VALUE_COUNT]>>
1}get body(){return this.start+END}setFields(kind,subject,droppedCount,valueCount){let{words,start}=this;
words[start+KIND]=kind<<1,words[start+SUBJECT]=subject<<1,words[start+DROPPED_COUNT]=droppedCount<<1,
words[start+VALUE_COUNT]=valueCount<<1}setSmall(index,value){this.words[this.body+index]=value<<1}lend(){
return this.lent=!0,this.words.buffer}recall(){this.lent&&(this.lent=!1,this.memory.grow(0))}};var STRING_CHUNK=2048,SHORT_STRING=12,ARRAY_WORD=Token.ARRAY<<1|1,constructorOf=type=>globalThis[ELEMENT_TYPES[type]],
makeHandle=()=>new SchemeValue,Reader=class{mailbox;ours;theirs;makeFunction;at=0;arrays;constructor(mailbox,ours,theirs,makeFunction){
this.mailbox=mailbox,this.ours=ours,this.theirs=theirs,this.makeFunction=makeFunction}open(){this.at=
this.mailbox.body,this.arrays=void 0,this.mailbox.droppedCount>0&&this.drop()}drop(){for(let count=this.
mailbox.droppedCount;count>0;count--)this.ours.drop(this.number())}next(){let word=this.raw();return(word&
1)===0?word>>1:this.object(word)}all(){let values=[];for(let count=this.mailbox.valueCount;count>0;count--)
values.push(this.next());return values}object(word){return word===ARRAY_WORD?this.array():this.atom(
word>>1)}raw(){return this.mailbox.words[this.at++]}number(){return this.raw()>>1}array(){let open=[],
begin=()=>{let items=[];return(this.arrays??=new Map).set(this.at-1-this.mailbox.start,items),open.push(
{items,length:this.number()}),items},outermost=begin();for(let top=open.at(-1);top!==void 0;top=open.
at(-1)){if(top.items.length===top.length){open.pop();continue}let word=this.raw();top.items.push((word&
1)===0?word>>1:word===ARRAY_WORD?begin():this.atom(word>>1))}return outermost}atom(token){switch(token){case Token.
FALSE:case Token.TRUE:return token===Token.TRUE;case Token.NULL:return null;case Token.FLOAT:return FLOAT_WORDS[0]=
this.raw(),FLOAT_WORDS[1]=this.raw(),FLOAT[0];case Token.POSITIVE:return this.magnitude();case Token.
NEGATIVE:return-this.magnitude();case Token.STRING:return this.string();case Token.BYTES:return this.
bytes();case Token.VIEW:return this.view();case Token.SAME_ARRAY:return this.arrays?.get(this.number());case Token.
SCHEME_VALUE:return this.theirs.handleOf(this.number(),makeHandle);case Token.SCHEME_PROCEDURE:return this.
theirs.handleOf(this.number(),this.makeFunction);case Token.JS_VALUE:return this.ours.at(this.number());default:
return}}magnitude(){let{words}=this.mailbox,count=this.number(),start=this.at;this.at+=count;let rounded=(words[start]>>>
0)+(count>1?(words[start+1]>>>0)*2**32:0);if(count<=2&&Number.isSafeInteger(rounded))return rounded;
let digits="0x";for(let at=this.at-1;at>=start;at--)digits+=(words[at]>>>0).toString(16).padStart(8,
"0");return BigInt(digits)}string(){let count=this.number(),end=this.at+count,text="";if(count<=SHORT_STRING){
for(;this.at<end;)text+=String.fromCodePoint(this.raw());return text}for(let at=this.at;at<end;at+=STRING_CHUNK){
let codes=this.mailbox.words.subarray(at,Math.min(at+STRING_CHUNK,end));text+=Reflect.apply(String.fromCodePoint,
void 0,codes)}return this.at=end,text}bytes(){let[Type,size]=[constructorOf(this.number()),this.number()],
address=this.at*WORD_BYTES;return this.at+=Math.ceil(size/WORD_BYTES),new Type(this.mailbox.words.buffer.
slice(address,address+size))}view(){let[Type,size,width]=[constructorOf(this.number()),this.number(),
this.number()],address=(this.mailbox.words[this.raw()>>>2]>>>0)+this.number(),buffer=this.mailbox.lend();
return width===0?new Type(buffer,address,size/Type.BYTES_PER_ELEMENT):new ImageData(new Uint8ClampedArray(
buffer,address,size),width)}};function functionOf(value,who,what){if(typeof value=="function")return value;throw new TypeError(`${who}\
: ${what} is ${value===null?"null":typeof value}, not a function`)}function perform(request,operands,globals){
let[object,key]=operands;switch(request){case Message.GLOBAL:{let name=operands[0];return Reflect.get(
Object.hasOwn(globals,name)?globals:globalThis,name)}case Message.GET:return object[key];case Message.
SET:return void(object[key]=operands[2]);case Message.DELETE:return void delete object[key];case Message.
INVOKE:{let method=functionOf(object[key],"js-invoke",`the method ${String(key)}`);return Reflect.apply(
method,object,operands.slice(2))}case Message.NEW:return Reflect.construct(functionOf(object,"js-new",
"the constructor"),operands.slice(1));case Message.OBJECT:return Object.fromEntries(pairsOf(operands));case Message.
TYPEOF:return typeof object;default:return object instanceof functionOf(key,"js-instance-of?","the c\
onstructor")}}function pairsOf(items){return Array.from({length:items.length/2},(_,i)=>[items[2*i],items[2*
i+1]])}var REPLACEMENT_CHARACTER=65533,HEX_DIGITS_PER_WORD=8,MAX_WORDS=2**28-1,tooLarge=()=>new RangeError(
"these values are too large for Scheme's heap"),Writer=class{mailbox;gate;ours;theirs;words=new Int32Array;start=0;at=0;end=0;arrays;constructor(mailbox,gate,ours,theirs){
this.mailbox=mailbox,this.gate=gate,this.ours=ours,this.theirs=theirs}write(kind,subject,values){let{
words,start}=this.mailbox,{dropped}=this.theirs,droppedCount=dropped.length;this.words=words,this.start=
start,this.at=this.mailbox.body,this.end=start+this.mailbox.room,this.arrays=void 0,this.mailbox.setFields(
kind,subject,droppedCount,values.length);for(let i=0;i<droppedCount;i++)this.number(dropped[i]);for(let value of values)
Array.isArray(value)?this.array(value):this.atom(value);if(droppedCount>0&&(dropped.length=0),this.arrays=
void 0,this.words===words)return;let long=this.words.subarray(0,this.at);return this.words=words,long}spill(count){
let written=this.words.subarray(this.start,this.at);if(written.length+count>MAX_WORDS)throw tooLarge();
this.words=new Int32Array(Math.min(2*written.length+count,MAX_WORDS)),this.words.set(written),[this.
start,this.at,this.end]=[0,written.length,this.words.length]}reserve(count){this.at+count>this.end&&
this.spill(count)}raw(word){this.reserve(1),this.words[this.at++]=word}number(number){this.raw(number<<
1)}token(token,number){this.raw(token<<1|1),number!==void 0&&this.number(number)}array(outermost){let arrays=this.
arrays??=new Map,open=[{items:[outermost],next:0,length:1}];this.gate.shut(()=>{for(let top=open.at(
-1);top!==void 0;top=open.at(-1)){if(top.next===top.length){open.pop();continue}let item=top.items[top.
next++];if(!Array.isArray(item))this.atom(item);else if(arrays.has(item))this.token(Token.SAME_ARRAY,
arrays.get(item));else{let length=item.length>>>0;this.reserve(length+2),arrays.set(item,this.at-this.
start),this.token(Token.ARRAY,length),open.push({items:item,next:0,length})}}})}atom(value){if(isSmall(
value))return this.number(value);switch(typeof value){case"undefined":return this.token(Token.UNDEFINED);case"\
boolean":return this.token(value?Token.TRUE:Token.FALSE);case"number":return Number.isSafeInteger(value)?
this.safeInteger(value):this.float(value);case"bigint":return this.bigInteger(value);case"string":return this.
string(value);case"symbol":return this.token(Token.JS_VALUE,this.ours.numberOf(value));default:return value===
null?this.token(Token.NULL):this.object(value)}}safeInteger(value){this.token(value<0?Token.NEGATIVE:
Token.POSITIVE,2),this.raw(Math.abs(value)>>>0),this.raw(Math.floor(Math.abs(value)/2**32))}bigInteger(value){
let digits=(value<0n?-value:value).toString(16);this.token(value<0n?Token.NEGATIVE:Token.POSITIVE,Math.
ceil(digits.length/HEX_DIGITS_PER_WORD));for(let end=digits.length;end>0;end-=HEX_DIGITS_PER_WORD)this.
raw(parseInt(digits.substring(end-HEX_DIGITS_PER_WORD,end),16))}float(value){FLOAT[0]=value,this.token(
Token.FLOAT),this.raw(FLOAT_WORDS[0]),this.raw(FLOAT_WORDS[1])}string(text){this.token(Token.STRING),
this.reserve(1+text.length);let{words,at:countAt}=this,at=countAt+1;for(let i=0;i<text.length;i++){let code=text.
codePointAt(i);code>65535&&i++,words[at++]=code>=55296&&code<=57343?REPLACEMENT_CHARACTER:code}words[countAt]=
at-countAt-1<<1,this.at=at}object(value){let number=this.theirs.numberOf(value);if(number!==void 0)return this.
token(Token.SCHEME_VALUE,number);if(ArrayBuffer.isView(value)){let name=Reflect.get(Uint8Array.prototype,
Symbol.toStringTag,value),type=ELEMENT_TYPES.indexOf(name);if(type>=0)return this.bytes(type,value)}
this.token(typeof value=="function"?Token.JS_FUNCTION:Token.JS_VALUE,this.ours.numberOf(value))}bytes(type,{
buffer,byteOffset,byteLength}){let count=Math.ceil(byteLength/WORD_BYTES);if(this.token(Token.BYTES,
type),this.reserve(1+count),this.number(byteLength),byteLength===0)return;new Uint8Array(this.words.
buffer,this.at*WORD_BYTES,byteLength).set(new Uint8Array(buffer,byteOffset,byteLength)),this.at+=count}};var{RETURN,CALL,THROW,FULFILL,REJECT,GROW,COLLECT,RAISE,ESCAPE,AWAIT}=Message,FEW=16,TRUSTED_NESTING=8,
Bridge=class{surroundings;ours=new JsValues;theirs=new SchemeValues;raised=new WeakSet;nesting=0;constructor(surroundings){
this.surroundings=surroundings,this.gate=surroundings.gate,this.enter=surroundings.enter,this.mailbox=
new Mailbox(surroundings.memory),this.writer=new Writer(this.mailbox,this.gate,this.ours,this.theirs),
this.reader=new Reader(this.mailbox,this.ours,this.theirs,number=>this.functionFor(number))}start(topLevel){
try{return this.run(topLevel),this.serve()}catch(error){return this.end(error)}}collect(){this.call(
COLLECT,0,[])}functionFor(number){let{mailbox}=this,slowly=(...args)=>this.call(CALL,number,args);return(...args)=>{
if(args.length>FEW||this.nesting>TRUSTED_NESTING||!this.takesShortMessage())return slowly(...args);for(let i=0;i<
args.length;i++){let value=args[i];if(!isSmall(value))return slowly(...args);mailbox.setSmall(i,value)}
return mailbox.setFields(CALL,number,0,args.length),this.deliver()}}takesShortMessage(){return this.
gate.isOpen&&this.theirs.dropped.length===0&&this.mailbox.words.length>0}call(kind,subject,values){try{
this.nesting>TRUSTED_NESTING&&checkStack(this.surroundings.probe),this.post(kind,subject,values)}catch(error){
return this.end(error)}return this.deliver()}deliver(){try{return this.run(),this.mailbox.kind===RETURN?
this.reader.next():this.serve()}catch(error){return this.end(error)}}end(error){if(!(error instanceof
Exit))throw error;this.surroundings.onExit(error.status)}post(kind,subject,values){this.gate.check(),
this.mailbox.locate();let sent=!1;try{let long=this.writer.write(kind,subject,values);long!==void 0&&
this.postLong(long),sent=!0}finally{this.ours.endMessage(sent)}}postLong(message){let{mailbox}=this;
if(this.writer.write(GROW,message.length,[]),this.run(),mailbox.room<message.length){let dropped=message.
subarray(Field.END,Field.END+(message[Field.DROPPED_COUNT]>>1));for(let word of dropped)this.theirs.
dropped.push(word>>1);throw tooLarge()}mailbox.words.set(message.subarray(Field.KIND),mailbox.start+
Field.KIND)}run(topLevel){this.mailbox.recall();try{topLevel===void 0?this.enter():topLevel()}catch(error){
throw this.gate.stop(error),error}this.mailbox.locate(),this.reader.open()}serve(){for(;;){let kind=this.
mailbox.kind;switch(kind){case RETURN:return this.reader.next();case RAISE:throw this.errorOf(this.reader.
all());case ESCAPE:throw new SchemeError("a Scheme continuation is jumping out of this call");case AWAIT:
return this.wait(this.mailbox.subject);default:this.answer(kind)}}}answer(request){this.nesting++;try{
let{reader,mailbox,surroundings}=this,result=request===CALL?this.callOut():perform(request,reader.all(),
surroundings.globals);isSmall(result)&&this.takesShortMessage()?(mailbox.setFields(RETURN,0,0,1),mailbox.
setSmall(0,result)):this.post(RETURN,0,[result])}catch(thrown){this.postFailure(thrown)}finally{this.
nesting--}this.run()}callOut(){let{reader,mailbox}=this,callee=this.ours.at(mailbox.subject),count=mailbox.
valueCount;return count===1?callee(reader.next()):count===2?callee(reader.next(),reader.next()):callee(
...reader.all())}postFailure(thrown){try{this.post(THROW,0,this.failureOf(thrown))}catch(error){throw this.
gate.stop(error),error}}wait(subject){let settled=this.theirs.watch(subject),resume=(kind,values)=>(settled(),
this.call(kind,subject,values));return new Promise(resolve=>resolve(this.reader.next())).then(value=>resume(
FULFILL,[value]),reason=>resume(REJECT,this.failureOf(reason)))}errorOf([payload,text,backtrace,irritants,
...cause]){let error=new SchemeError(text,{payload,irritants,backtrace,...cause.length>0&&{cause:cause[0]}});
return this.raised.add(error),error}failureOf(thrown){return this.raised.has(thrown)?[thrown.payload,
void 0]:[thrown,textOf(thrown)]}};function checkStack(probe){try{probe()}catch{throw new SchemeError(
"calls between Scheme and JavaScript are nested too deeply")}}function textOf(thrown){try{let{name,message}=Object(
thrown);return typeof message!="string"?String(thrown):name===void 0||name==="Error"||thrown instanceof
SchemeError?message:`${name}: ${message}`}catch{return"JavaScript threw an object that has no text"}}var ABI_SECTION="schwa";var ModuleError=class extends Error{name="ModuleError"},MAGIC=[0,97,115,109],TAIL_CALL_PROBE=[...MAGIC,
1,0,0,0,1,4,1,96,0,0,3,2,1,0,10,6,1,4,0,18,0,11],isWasm=bytes=>MAGIC.every((byte,i)=>bytes[i]===byte);
function explainRefusal(bytes,cause){if(!(cause instanceof WebAssembly.CompileError))return cause;if(!isWasm(
bytes))return new ModuleError("this is not a WebAssembly module");if(!WebAssembly.validate(Uint8Array.
from(TAIL_CALL_PROBE)))return new ModuleError("this engine lacks WebAssembly tail calls, which Schwa\
 needs; use Node 20, Chrome 112, Firefox 121, Safari 18.2 or later");let detail=cause.message.replace(
/^WebAssembly\.\w+\(\): /,"");return new ModuleError(`this module is damaged, or needs a newer engin\
e (${detail})`,{cause})}function checkVersion(module){let section=WebAssembly.Module.customSections(
module,ABI_SECTION).at(0);if(section===void 0||section.byteLength<4)throw new ModuleError("this WebA\
ssembly module was not built by Schwa");let version=new DataView(section).getUint32(0,!0);if(version>
1)throw new ModuleError(`this module was built by a newer Schwa (ABI version ${version}, and this ho\
st runs ${1}); upgrade Schwa, or rebuild the module`)}var hasExport=(module,name)=>WebAssembly.Module.exports(module).some(other=>other.name===name),Link=class{extras;wasi;gate=new Gate;imports;constructor(module,system,extras){
this.extras=extras,checkVersion(module),this.wasi=new Wasi(system);let calls=Object.entries(this.wasi.
imports()).map(([name,call2])=>[name,(...args)=>this.gate.shut(()=>call2(...args))]);this.imports={...extras.
imports,[WASI_MODULE]:{...Object.fromEntries(calls),...extras.imports?.[WASI_MODULE]}};for(let{module:from,
name}of WebAssembly.Module.imports(module)){let found=Object.hasOwn(this.imports,from)?this.imports[from][name]:
void 0;if(!(typeof found=="function"&&found!==Reflect.get({},name)))throw new ModuleError(`this modu\
le imports ${JSON.stringify(`${from}.${name}`)}, which this host lacks`)}}attach({exports},onExit){let memory=exports.
memory,enter=exports[ENTER_EXPORT],probe=exports[PROBE_EXPORT];return this.wasi.memory=memory,enter&&
new Bridge({memory,enter,probe,gate:this.gate,globals:this.extras.globals??{},onExit})}};function prepareCommand(module,system,extras={}){let link=new Link(module,system,extras);return{imports:link.
imports,usesJavaScript:hasExport(module,ENTER_EXPORT),start(instance,onExit){let{_start:main,memory}=instance.
exports;if(typeof main!="function"||!(memory instanceof WebAssembly.Memory))throw new ModuleError("t\
his module is a library, not a program, so there is nothing to run");let status=0,settle,bridge=link.
attach(instance,code=>{status=code,link.wasi.closeAll(),settle?.(code),onExit?.(code)});if(bridge===
void 0)return runToEnd(main,link);let outcome=bridge.start(main);return outcome instanceof Promise?new Promise(
(resolve,reject)=>{settle=resolve,outcome.then(()=>resolve(status),reject)}):status}}}function runToEnd(main,{
wasi}){try{return main(),0}catch(error){if(error instanceof Exit)return error.status;throw error}finally{
wasi.closeAll()}}var Tag={PAIR:1,CLOSURE:3,OBJECT:5,IMMEDIATE:7},special=index=>index<<5|Tag.IMMEDIATE,Immediate={FALSE:special(
0),TRUE:special(1),UNWIND:special(-1),NULL:special(-2),UNSPECIFIED:special(2),EOF:special(3),UNASSIGNED:special(
4),FORWARDED:special(5)};var SCRATCH=16,SCRATCH_BYTES=256,COLUMN_SUMS=SCRATCH+SCRATCH_BYTES,COLUMN_SUMS_BYTES=64,LIMB_PADDING=16,
PADDED_LIMBS=COLUMN_SUMS+COLUMN_SUMS_BYTES+LIMB_PADDING,MAX_PADDED_LIMBS=128,HEAD_FRAME=PADDED_LIMBS+
MAX_PADDED_LIMBS*4+LIMB_PADDING,LOW_GLOBALS=HEAD_FRAME+16,BLOCK_SHIFT=16,BLOCK_BYTES=2**BLOCK_SHIFT,
BLOCK_MASK=BLOCK_BYTES-1,MAX_BLOCKS=2**(32-BLOCK_SHIFT)-1,BLOCK_STATES=BLOCK_BYTES,BLOCK_LINKS=BLOCK_STATES+
(MAX_BLOCKS+1),BLOCK_RUNS=BLOCK_LINKS+2*(MAX_BLOCKS+1);var NURSERY_START=BLOCK_RUNS+2*(MAX_BLOCKS+1),MAX_NURSERY_BYTES=4*2**20;var LARGE_OBJECT_BYTES=BLOCK_BYTES/2,REMEMBERED_SLOT_BYTES=8,REMEMBERED_RANGE_BYTES=16;var SLOT_BYTES=8,SLOTS=SCRATCH+SLOT_BYTES,MAX_TYPED_PARAMS=(SCRATCH+SCRATCH_BYTES-SLOTS)/SLOT_BYTES-
1;var ERROR_ADDRESS_EXPORT="schwa_error_address",ERROR_SIZE_EXPORT="schwa_error_size",isReservedExport=name=>/^(memory|_start|_initialize|schwa_.*)$/s.
test(name);function refuseExit(status){throw new SchemeError(`the Scheme library has exited, with status ${status}`)}
async function startLibrary(module,system,extras){let link=new Link(module,system,extras);if(!hasExport(
module,"_initialize"))throw new ModuleError("this module is a program, not a library: use run, or bu\
ild a define-library");let instance=await WebAssembly.instantiate(module,link.imports),bridge=link.attach(
instance,refuseExit),entries=bridge?pairsOf(await bridge.start(instance.exports._initialize)):startTyped(
instance.exports,link.gate);return{exports:Object.freeze(Object.setPrototypeOf(Object.fromEntries(entries),
null)),memory:instance.exports.memory,collect:()=>bridge?.collect()}}function startTyped(exports,gate){
let call2=(name,args=[])=>exports[name](...args),report=()=>{let[address,size]=[call2(ERROR_ADDRESS_EXPORT),
call2(ERROR_SIZE_EXPORT)],{buffer}=exports.memory;return new TextDecoder().decode(new Uint8Array(buffer,
address>>>0,size)).trimEnd()},guarded=(name,args)=>{gate.check();try{return call2(name,args)}catch(error){
if(error instanceof Exit)throw new SchemeError(`${name} ended with status ${error.status}`);let text=error instanceof
WebAssembly.RuntimeError&&ERROR_SIZE_EXPORT in exports?report():"";throw text===""?error:new SchemeError(
text)}};return guarded("_initialize"),Object.keys(exports).filter(name=>!isReservedExport(name)).map(
name=>[name,(...args)=>guarded(name,args)])}async function loadModule(pending){let source=await pending;if(source instanceof WebAssembly.Module)
return source;let bytes=await bytesOf(source);try{return await WebAssembly.compile(bytes)}catch(error){
throw explainRefusal(bytes,error)}}async function bytesOf(source){if(source instanceof Uint8Array)return source;
if(source instanceof ArrayBuffer)return new Uint8Array(source);if(!(source instanceof URL||source instanceof
Response))throw new TypeError("wasm must be a Uint8Array, an ArrayBuffer, a URL, a Response or a Web\
Assembly.Module");let place=source instanceof Response?source.url||"the module":source.href;try{return await download(
source)}catch(cause){throw new ModuleError(`cannot load ${place}: ${cause.message}`,{cause})}}async function download(source){
if(source instanceof URL&&source.protocol==="file:"){let files=globalThis.process?.getBuiltinModule?.(
"node:fs/promises");if(files!==void 0)return files.readFile(source)}let response=source instanceof Response?
source:await fetch(source);if(!response.ok)throw new Error(`the server answered ${response.status} ${response.
statusText}`.trimEnd());return new Uint8Array(await response.arrayBuffer())}function inputStream(input){let rest=typeof input=="string"?new TextEncoder().encode(input):input;return{
type:()=>"other",read(into){let chunk=rest.subarray(0,into.length);return into.set(chunk),rest=rest.
subarray(chunk.length),chunk.length}}}function outputStream(sink){return{type:()=>"other",write(bytes){
return sink(bytes.slice()),bytes.length}}}function consoleStream(log){let decoder=new TextDecoder,unfinished="",
finish=()=>{unfinished!==""&&log(unfinished),unfinished=""};return{...outputStream(bytes=>{let lines=decoder.
decode(bytes,{stream:!0}).split(`
`),wasFinished=unfinished==="";lines[0]=unfinished+lines[0],unfinished=lines.pop()??"",wasFinished&&
unfinished!==""&&queueMicrotask(finish);for(let line of lines)log(line)}),close(){unfinished+=decoder.
decode(),finish()}}}function systemOf(options){checkOptions(options);let{name="program",args=[],env={},stdin="",stdout,stderr,
folders={}}=options;return{argv:[name,...args],env,stdio:[inputStream(stdin),stdout?outputStream(stdout):
consoleStream(line=>console.log("%s",line)),stderr?outputStream(stderr):consoleStream(line=>console.
error("%s",line))],folders:Object.entries(folders)}}var isText=value=>typeof value=="string"&&!value.
includes("\0"),isFunction=value=>typeof value=="function",isRecordOf=(value,holds)=>typeof value=="o\
bject"&&value!==null&&!Array.isArray(value)&&Object.values(value).every(holds),OPTION_TYPES={name:["\
a string without NUL",isText],args:["an array of strings without NUL",value=>Array.isArray(value)&&value.
every(isText)],env:["an object of strings without NUL",value=>isRecordOf(value,v=>v===void 0||isText(
v))],stdin:["a string or a Uint8Array",value=>typeof value=="string"||value instanceof Uint8Array],stdout:[
"a function",isFunction],stderr:["a function",isFunction],folders:["an object of folders",value=>isRecordOf(
value,v=>isFunction(v?.open))],imports:["an object of objects",value=>isRecordOf(value,v=>Object(v)===
v)],globals:["an object",value=>Object(value)===value]};function checkOptions(options){if(!isRecordOf(
options,()=>!0))throw new TypeError("options must be an object");for(let[name,value]of Object.entries(
options)){if(!Object.hasOwn(OPTION_TYPES,name))throw new TypeError(`unknown option '${name}'; the op\
tions are ${Object.keys(OPTION_TYPES).join(", ")}`);let[wanted,holds]=OPTION_TYPES[name];if(value!==
void 0&&!holds(value))throw new TypeError(`option '${name}' must be ${wanted}`)}}function memoryFolder(initial={}){let files=new Map;for(let[path,content]of Object.entries(initial)){
if(typeof content!="string"&&!(content instanceof Uint8Array))throw new TypeError(`the content of ${JSON.
stringify(path)} must be a string or a Uint8Array`);files.set(normalize(path),typeof content=="strin\
g"?new TextEncoder().encode(content):content)}let isDirectory=name=>name===""||!files.has(name)&&[...files.
keys()].some(other=>other.startsWith(`${name}/`));function fileNamed(path){let name=normalize(path);
if(isDirectory(name))throw new SystemError("EISDIR");for(let end=name.indexOf("/");end>=0;end=name.indexOf(
"/",end+1))if(files.has(name.slice(0,end)))throw new SystemError("ENOTDIR");return name}return{files,
open:(path,mode)=>openFile(files,fileNamed(path),mode),status(path){let name=normalize(path),type=isDirectory(
name)?"directory":"file";if(type==="file"&&!files.has(name))throw new SystemError("ENOENT");let size=BigInt(
files.get(name)?.length??0);return{type,size,links:1n,device:0n,inode:0n,accessed:0n,modified:0n,changed:0n}},
unlink(path){if(!files.delete(fileNamed(path)))throw new SystemError("ENOENT")}}}function normalize(path){
let parts=[];for(let part of path.split("/")){if(part===".."&&parts.pop()===void 0)throw new SystemError(
"ENOTCAPABLE");["",".",".."].includes(part)||parts.push(part)}return parts.join("/")}function openFile(files,name,mode){
if(files.has(name)&&mode.create&&mode.exclusive)throw new SystemError("EEXIST");if(!files.has(name)&&
!mode.create)throw new SystemError("ENOENT");(!files.has(name)||mode.truncate)&&files.set(name,new Uint8Array);
let content=new Uint8Array,room=new Uint8Array,position=0,refresh=()=>content=files.get(name)??content;
refresh();function read(into){let chunk=refresh().subarray(position,position+into.length);return into.
set(chunk),position+=chunk.length,chunk.length}function write(bytes){let{length,buffer}=refresh();mode.
append&&(position=length);let size=Math.max(length,position+bytes.length);return(buffer!==room.buffer||
size>room.length)&&(room=new Uint8Array(2*size),room.set(content)),room.set(bytes,position),position+=
bytes.length,content=room.subarray(0,size),files.has(name)&&files.set(name,content),bytes.length}return{
type:()=>"file",...mode.read&&{read},...mode.write&&{write}}}async function run(wasm,options={}){let system=systemOf(options),module=await loadModule(wasm),command=prepareCommand(
module,system,options);return command.start(await WebAssembly.instantiate(module,command.imports))}async function instantiate(wasm,options={}){
let system=systemOf(options);return await startLibrary(await loadModule(wasm),system,options)}return __toCommonJS(index_exports);})();
export const status = await host.run(new URL("./program.wasm", import.meta.url));
