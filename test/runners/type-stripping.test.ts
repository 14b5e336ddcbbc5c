import { newProject, versionOf } from '../support/project';
import { expectFirstSampleToWork, TYPE_STRIPPING } from '../support/readme';

it("the README's first sample works with Node's own type stripping", function () {
  if (versionOf('node')[0] < 22) this.skip();
  return expectFirstSampleToWork(newProject(), TYPE_STRIPPING);
});
