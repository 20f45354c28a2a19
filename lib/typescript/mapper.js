// The content mapper that TypeScript starts, as package.json tells it to. It hands TypeScript the
// declarations of a Keli or Khepri file in place of its text.
//
// The protocol is in TypeScript's `schemas/contentmapper.schema.json`.
'use strict';

const { describeProject } = require('./project.js');
const { serve } = require('./rpc.js');
const { transform } = require('./transform.js');

/** The parameters of each open project, by its handle. */
const projects = new Map();

serve(process.stdin, process.stdout, {
  initialize: () => ({ positionEncoding: 'utf-16', diagnosticSource: 'keli' }),
  openProject(project) {
    projects.set(project.projectHandle, project);
    return describeProject(project);
  },
  closeProject({ projectHandle }) {
    projects.delete(projectHandle);
    return null;
  },
  transform: ({ fileName, content, projectHandle }) => transform(fileName, content, projects.get(projectHandle)),
});
