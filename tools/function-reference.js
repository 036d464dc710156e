// Writes docs/functions.md from the declarations of the built-ins. Build first.
const { readFileSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { Hierarchy, simpleName, typeText } = require('@samovar/runtime');

const DECLARATIONS = path.join(__dirname, '../libs/signatures/generated/builtins.json');
const PAGE = path.join(__dirname, '../docs/functions.md');

const INTRODUCTION = `# Functions

<!-- Written by tools/function-reference.js from the comments in the source. Change those, not this page. -->

Every template can call these. Functions of one name are overloads, whichever application has them, and
\`StringApplication.trim(s)\` names the application too. A call that is a statement prints its result.

Indexes count from 0, in UTF-16 units for text, and a range leaves out its end. A null argument or an index out of
range fails the request, unless the description says otherwise.

[Formats and patterns](formats.md) describes date patterns, number patterns and regular expressions. The everyday
functions come first, then [more of TeaServlet's](#more-of-teaservlets-functions), and then [the methods of Java's types](#types).`;

/** The page opens with these, so that a newcomer need not search the whole list. */
const TASKS = {
  'Link to a file or a page': 'asset encodeParameter encodePathSegment',
  'Print numbers, dates and null': 'numberFormat dateFormat nullFormat setLocale',
  'Translate a page': 'message preferredLocale',
  'Work with text': 'trim replace substring toLowerCase toUpperCase capWords',
  'Work with dates': 'currentDate createDate iso8601Date rfc822Date',
  'Work with collections': 'sort subList createArrayList createLinkedHashMap put',
  'Print JSON, or HTML that you trust': 'json raw insertFile',
  'Keep output': 'capture cache',
  'Read the request, and protect a form': 'getRequest csrfField',
  'Change the response': 'setStatus setContentType setHeader sendRedirect sendError',
};

/** The applications that a new site needs, in the page's order. The others follow them by name. */
const EVERYDAY = [
  'Core',
  'HttpContext',
  'HTMLApplication',
  'AssetApplication',
  'MessageApplication',
  'CaptureApplication',
  'FragmentCacheApplication',
  'StringApplication',
  'DateApplication',
  'ListApplication',
  'MapApplication',
  'SortApplication',
  'MathApplication',
];

const OTHERS_INTRODUCTION = `## More of TeaServlet's functions

Existing templates use these. A new site can usually do the same work in an [application](applications.md).`;

const TYPES_INTRODUCTION = `## Types

These are the only members of Java's classes that a template can use. A method such as \`getTime()\` is also a property:
\`date.time\`. A type has the members of \`Object\`, and of the types it extends.`;

function signature(member, owner) {
  const name = owner ? `${owner}.${member.name}` : member.name;
  if (!member.parameters) return `${typeText(member.type)} ${name}`;
  const parameters = member.parameters.map(({ name, type }, index, all) => {
    const rest = member.varargs && index === all.length - 1 ? '...' : '';
    return `${typeText(type)}${rest} ${name}`;
  });
  return `${typeText(member.returns)} ${name}(${parameters.join(', ')})${member.block ? ' { ... }' : ''}`;
}

/** One item for each run of overloads that share a description. */
function memberList(members, owner) {
  const items = [];
  for (const member of members) {
    const last = items.at(-1);
    if (last?.name === member.name && (last.doc === member.doc || !member.doc)) last.overloads.push(member);
    else items.push({ name: member.name, doc: member.doc, overloads: [member] });
  }
  return items.map(({ doc, overloads }) => {
    // With no type arguments, a collection's elements are `Object`s anyway.
    const lines = overloads.map(
      (each) => `\`${signature(each, owner).replace(/<Object(, Object)?>/g, '')}\``,
    );
    const { deprecated } = overloads[0];
    const text = oneLine(`${deprecated === undefined ? '' : `Deprecated. ${deprecated}`} ${doc ?? ''}`);
    return `- ${[...lines, text].filter(Boolean).join('\\\n  ')}`;
  });
}

function oneLine(text = '') {
  return text.replace(/\s+/g, ' ').trim();
}

function section(title, paragraphs, items) {
  return [`### ${title}`, ...paragraphs.map((each) => oneLine(each)), items.join('\n')]
    .filter(Boolean)
    .join('\n\n');
}

function typeSection(type) {
  const name = simpleName(type.name);
  const { properties = [], methods = [], staticProperties = [], staticMethods = [], supertypes = [] } = type;
  const items = [
    ...memberList([...properties, ...methods]),
    ...memberList([...staticProperties, ...staticMethods], name),
  ];
  const extension = supertypes.map((each) => `Extends \`${simpleName(each.name)}\`.`);
  return items.length === 0 ? [] : [section(name, [[type.doc ?? '', ...extension].join(' ')], items)];
}

const link = (text, heading) => `[${text}](#${heading.toLowerCase()})`;

function taskList(applications) {
  const linkTo = (name) => {
    const owner = applications.find(({ functions }) => functions.some((each) => each.name === name));
    if (!owner) throw new Error(`no everyday application has the function ${name}`);
    return link(`\`${name}\``, owner.name);
  };
  const items = Object.entries(TASKS).map(
    ([task, names]) => `- ${task}: ${names.split(' ').map(linkTo).join(', ')}`,
  );
  return items.join('\n');
}

function applicationSections(applications) {
  return [
    applications.map(({ name }) => link(name, name)).join(' · '),
    ...applications.map(({ name, doc, functions }) => section(name, [doc], memberList(functions))),
  ];
}

function functionReference() {
  const { applications, types } = JSON.parse(readFileSync(DECLARATIONS, 'utf8'));
  const byName = (a, b) => simpleName(a.name).localeCompare(simpleName(b.name), 'en');
  const everyday = EVERYDAY.map((name) => applications.find((each) => each.name === name));
  const others = applications.filter((each) => !everyday.includes(each)).sort(byName);
  const parts = [
    INTRODUCTION,
    taskList(everyday),
    '## Everyday functions',
    ...applicationSections(everyday),
    OTHERS_INTRODUCTION,
    ...applicationSections(others),
    TYPES_INTRODUCTION,
    ...[...new Hierarchy(types).all()].sort(byName).flatMap(typeSection),
  ];
  return `${parts.join('\n\n')}\n`;
}

module.exports = { functionReference };

if (require.main === module) writeFileSync(PAGE, functionReference());
